<!-- @component The first step: naming the old and the new account, and signing in to them. -->
<script lang="ts">
  import { onMount } from "svelte";

  import * as backend from "../../backend";
  import Callout from "../../components/Callout.svelte";
  import Failure from "../../components/Failure.svelte";
  import Icon from "../../components/Icon.svelte";
  import Screen from "../../components/Screen.svelte";
  import Spinner from "../../components/Spinner.svelte";
  import type { Purpose } from "../../logic/journey";
  import { pairingOf } from "../../logic/pairing";
  import { Action } from "../../state/action.svelte";
  import { goTo } from "../../state/place.svelte";
  import { Side } from "./side.svelte";
  import SidePanel from "./SidePanel.svelte";

  const WORDS: Record<Purpose, { title: string; lead: string }> = {
    move: {
      title: "Where are you moving?",
      lead: "Tell Rehome about both accounts. Nothing is copied until you have seen the plan.",
    },
    backup: {
      title: "Which account shall we back up?",
      lead: "Rehome saves its posts, pictures and lists on this computer. The account itself is only read.",
    },
    practice: {
      title: "Let’s practise a move",
      lead: "In a real move, this is where you name your two accounts and sign in.",
    },
  };

  const { purpose }: { purpose: Purpose } = $props();

  const backup = $derived(purpose === "backup");
  const practice = $derived(purpose === "practice");
  const source = new Side("source");
  const destination = new Side("destination");
  const sides = $derived(backup ? [source] : [source, destination]);
  const unready = $derived(sides.find((side) => side.location === undefined));
  const pairing = $derived(pairingOf(source.origin, destination.account?.restriction));
  const ready = $derived(!unready && pairing.verdict === "possible");
  /** A new server that takes only some accounts, and fetches those itself. */
  const pulled = $derived(Boolean(destination.account?.restriction) && pairing.verdict === "possible");
  const preparing = new Action();
  const creating = new Action();

  function preparePractice() {
    preparing.run(async () => ([source.account, destination.account] = await backend.beginPractice()));
  }

  function create() {
    const from = source.location;
    if (from === undefined) return;
    creating.run(async () => {
      const id = await backend.createMove({ from: [from], to: destination.location ?? null, practice });
      goTo({ at: "move", id });
    });
  }

  onMount(() => {
    if (practice) preparePractice();
  });
</script>

<Screen
  position={{ step: "accounts", path: backup ? "backup" : pulled ? "pulled" : "copy", practice, cancelled: false }}
  {...WORDS[purpose]}
>
  <Failure message={creating.error ?? preparing.error} />
  {#if pairing.verdict === "impossible"}
    <Callout tone="caution" role="alert"><p>{pairing.why}</p></Callout>
  {/if}
  {#if practice}
    <Callout tone="practice" icon="practice">
      <p>These accounts are made up. They exist only on this computer, which is why their addresses are numbers.</p>
    </Callout>
  {/if}

  {#if preparing.busy}
    <Spinner label="Setting up two practice servers…" />
  {:else if preparing.error}
    <div><button onclick={preparePractice}>Try again</button></div>
  {:else}
    <div class={["sides", { backup }]}>
      {#each sides as side (side.role)}
        {@const title = backup ? "Your account" : side === source ? "Old account" : "New account"}
        <SidePanel {side} {title} {practice} {pairing} next={side === unready} />
      {/each}
    </div>
  {/if}

  {#snippet aside()}
    <p class="soft small">
      {#if pairing.verdict === "impossible"}
        Choose another new account to continue.
      {:else if unready && !practice}
        Sign in to {backup ? "your account" : "both accounts"} to continue.
      {:else}
        Next, Rehome reads the account and makes a plan. That changes nothing.
      {/if}
    </p>
  {/snippet}
  {#snippet actions()}
    <button class={{ primary: ready }} disabled={!ready || creating.busy} onclick={create}>
      Make a plan<Icon name="arrow" />
    </button>
  {/snippet}
</Screen>

<style>
  .sides {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(min(300px, 100%), 1fr));
    gap: 16px;
  }

  .backup {
    max-width: 520px;
  }
</style>
