<!-- @component The plan's choices. Only those that would make a difference are offered. -->
<script lang="ts">
  import type { Choices } from "../../bindings/Choices";
  import type { Kind } from "../../bindings/Kind";
  import type { Pace } from "../../bindings/Pace";
  import type { Plan } from "../../bindings/Plan";
  import type { PostSelection } from "../../bindings/PostSelection";
  import type { ProfileChoice } from "../../bindings/ProfileChoice";
  import Option from "../../components/Option.svelte";
  import { duration, seriesOf } from "../../logic/format";
  import { isChoosable, offersPace } from "../../logic/plan";
  import { t } from "../../messages";
  import PostPicker from "./PostPicker.svelte";

  type Switch = "replies" | "followers_only" | "blocks" | "mutes" | "filters" | "bookmarks" | "tags";

  const POSTS: [PostSelection, string][] = [
    ["all", t("plan.allPosts")],
    ["pinned", t("plan.pinnedPosts")],
    ["none", t("plan.pickedPosts")],
  ];
  const PROFILE: [ProfileChoice, string][] = [
    ["fill", t("plan.fillProfile")],
    ["overwrite", t("plan.replaceProfile")],
    ["skip", t("plan.skipProfile")],
  ];
  const EXTRAS: { key: Switch; label: string; kinds: Kind[] }[] = [
    { key: "bookmarks", label: t("terms.bookmarks"), kinds: ["bookmark"] },
    { key: "blocks", label: t("plan.blocks"), kinds: ["block", "domain_block"] },
    { key: "mutes", label: t("plan.mutes"), kinds: ["mute"] },
    { key: "filters", label: t("terms.filters"), kinds: ["filter"] },
    { key: "tags", label: t("plan.featuredTags"), kinds: ["tag"] },
  ];

  interface Props {
    plan: Plan;
    choices: Choices;
    choose: (choices: Choices) => Promise<void>;
    setPace: (pace: Pace) => Promise<void>;
  }

  const { plan, choices, choose, setPace }: Props = $props();

  let picking = $state(false);
  const has = (kind: Kind) => plan.rows.some((row) => row.kind === kind && row.count > 0);
  const extras = $derived(
    EXTRAS.filter(({ kinds }) => plan.rows.some((row) => kinds.includes(row.kind) && isChoosable(row))),
  );
  const exceptions = $derived(
    [
      choices.include.length > 0 && t("plan.picked", { count: choices.include.length }),
      choices.leave_out.length > 0 && t("common.postsLeftOut", { count: choices.leave_out.length }),
    ].filter((it) => it !== false),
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

{#snippet pace(value: Pace, label: string, hint: string)}
  <Option group="pace" {label} {hint} checked={plan.pace === value} onchange={() => void setPace(value)} />
{/snippet}

<section class="stack">
  <div>
    <h2>{t("plan.choices")}</h2>
    <p class="soft small">
      {t("plan.choicesHint")}
    </p>
  </div>
  <div class="card rows">
    {#if has("post")}
      <div class="group" role="group" aria-label={t("terms.posts")}>
        <h3>{t("terms.posts")}</h3>
        <div class="stack">
          {#if plan.posting === "as_new"}
            <p class="soft small">
              {t("plan.noBackdating")}
            </p>
          {/if}
          {@render radios("posts", POSTS)}
          {#if choices.posts !== "none"}
            <div class="stack refinements">
              {@render toggle("replies", t("plan.replies"), t("plan.repliesHint"))}
              {@render toggle("followers_only", t("plan.followersOnly"), t("plan.followersOnlyHint"))}
            </div>
          {/if}
          <div class="cluster">
            <button class="compact" onclick={() => (picking = true)}>{t("plan.pickPosts")}</button>
            <span class="soft small">{seriesOf(exceptions)}</span>
          </div>
        </div>
      </div>
    {/if}
    {#if has("profile")}
      <div class="group" role="group" aria-label={t("terms.profile")}>
        <h3>{t("terms.profile")}</h3>
        <div class="stack">{@render radios("profile", PROFILE)}</div>
      </div>
    {/if}
    {#if extras.length > 0}
      <div class="group" role="group" aria-label={t("plan.extras")}>
        <h3>{t("plan.extras")}</h3>
        <div class="stack">
          {#each extras as { key, label } (key)}{@render toggle(key, label)}{/each}
        </div>
      </div>
    {/if}
    {#if offersPace(plan)}
      {@const time = duration(plan.seconds_at_full_pace)}
      <div class="group" role="group" aria-label={t("plan.pace")}>
        <h3>{t("plan.pace")}</h3>
        <div class="stack">
          {@render pace("shared", t("plan.paceShared"), t("plan.paceSharedHint"))}
          {@render pace("full", t("plan.paceFull"), t("plan.paceFullHint", { time }))}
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

  @media (width < 620px) {
    .group {
      grid-template-columns: minmax(0, 1fr);
      gap: 8px;
    }
  }
</style>
