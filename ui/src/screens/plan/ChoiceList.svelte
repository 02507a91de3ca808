<!-- @component The plan's choices. Only those that would make a difference are offered. -->
<script lang="ts">
  import type { Choices } from "../../bindings/Choices";
  import type { Kind } from "../../bindings/Kind";
  import type { Plan } from "../../bindings/Plan";
  import type { PostSelection } from "../../bindings/PostSelection";
  import type { ProfileChoice } from "../../bindings/ProfileChoice";
  import Option from "../../components/Option.svelte";
  import { counted } from "../../logic/format";
  import { isChoosable } from "../../logic/plan";
  import PostPicker from "./PostPicker.svelte";

  type Switch = "replies" | "followers_only" | "blocks" | "mutes" | "filters" | "bookmarks" | "tags";

  const POSTS: [PostSelection, string][] = [
    ["all", "All my posts"],
    ["pinned", "Only pinned posts"],
    ["none", "Only posts that I pick"],
  ];
  const PROFILE: [ProfileChoice, string][] = [
    ["fill", "Fill in what is still empty on my new profile"],
    ["overwrite", "Replace my new profile with the old one"],
    ["skip", "Leave my new profile alone"],
  ];
  const EXTRAS: { key: Switch; label: string; kinds: Kind[] }[] = [
    { key: "bookmarks", label: "Bookmarks", kinds: ["bookmark"] },
    { key: "blocks", label: "Blocks", kinds: ["block", "domain_block"] },
    { key: "mutes", label: "Mutes", kinds: ["mute"] },
    { key: "filters", label: "Filters", kinds: ["filter"] },
    { key: "tags", label: "Featured hashtags", kinds: ["tag"] },
  ];

  interface Props {
    plan: Plan;
    choices: Choices;
    choose: (choices: Choices) => Promise<void>;
  }

  const { plan, choices, choose }: Props = $props();

  let picking = $state(false);
  const has = (kind: Kind) => plan.rows.some((row) => row.kind === kind && row.count > 0);
  const extras = $derived(
    EXTRAS.filter(({ kinds }) => plan.rows.some((row) => kinds.includes(row.kind) && isChoosable(row))),
  );
  const exceptions = $derived(
    [
      choices.include.length > 0 && `${counted(choices.include.length, "post")} picked`,
      choices.leave_out.length > 0 && `${counted(choices.leave_out.length, "post")} left out`,
    ].filter(Boolean),
  );
  const change = (part: Partial<Choices>) => void choose({ ...choices, ...part });
</script>

{#snippet toggle(key: Switch, label: string, hint?: string)}
  <Option
    {label}
    {hint}
    checked={choices[key]}
    onchange={(on: boolean) => {
      change({ [key]: on });
    }}
  />
{/snippet}

{#snippet radios(key: "posts" | "profile", options: [string, string][])}
  {#each options as [value, label] (value)}
    <Option
      group={key}
      {label}
      checked={choices[key] === value}
      onchange={() => {
        change({ [key]: value });
      }}
    />
  {/each}
{/snippet}

<section class="stack">
  <div>
    <h2>Your choices</h2>
    <p class="soft small">
      These suit most people as they are. Whatever you leave out is still saved on this computer.
    </p>
  </div>
  <div class="card rows">
    {#if has("post")}
      <div class="group" role="group" aria-label="Posts">
        <h3>Posts</h3>
        <div class="stack">
          {#if plan.posting === "as_new"}
            <p class="soft small">
              Your new server cannot keep a post’s original date. Posts that you choose here are published again as new,
              and your followers there will see them.
            </p>
          {/if}
          {@render radios("posts", POSTS)}
          {#if choices.posts !== "none"}
            <div class="stack refinements">
              {@render toggle("replies", "Include replies to other people", "Each one links to the post it answered.")}
              {@render toggle("followers_only", "Include followers-only posts", "They stay for followers only.")}
            </div>
          {/if}
          <div class="cluster">
            <button class="compact" onclick={() => (picking = true)}>Pick or leave out single posts…</button>
            <span class="soft small">{exceptions.join(", ")}</span>
          </div>
        </div>
      </div>
    {/if}
    {#if has("profile")}
      <div class="group" role="group" aria-label="Profile">
        <h3>Profile</h3>
        <div class="stack">{@render radios("profile", PROFILE)}</div>
      </div>
    {/if}
    {#if extras.length > 0}
      <div class="group" role="group" aria-label="Also copy">
        <h3>Also copy</h3>
        <div class="stack">
          {#each extras as { key, label } (key)}{@render toggle(key, label)}{/each}
        </div>
      </div>
    {/if}
  </div>
</section>

{#if picking}<PostPicker {plan} {choices} {choose} onclose={() => (picking = false)} />{/if}

<style>
  .group {
    display: grid;
    grid-template-columns: 120px 1fr;
    padding-block: 16px;
  }

  .refinements {
    padding-top: 12px;
    border-top: 1px dashed var(--line);
  }
</style>
