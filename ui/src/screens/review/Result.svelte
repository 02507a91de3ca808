<!-- @component What reading the new account back showed, and the totals. -->
<script lang="ts">
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Fact from "../../components/Fact.svelte";
  import Figures from "../../components/Figures.svelte";
  import { dateAndTime, number } from "../../logic/format";
  import { arrived, countsOf } from "../../logic/journey";
  import { verdictOf } from "../../logic/review";
  import { openMove } from "../../state/move";

  const { status }: { status: MoveStatus } = $props();

  const move = openMove();
  const { counts, verification } = $derived(status);
  const verdict = $derived(verdictOf(verification, counts.failed));
  const figures = $derived.by(() => {
    const postCounts = countsOf(status, "post");
    const posts = postCounts ? arrived(postCounts) : 0;
    return [
      { label: "Posts copied", value: number(posts) },
      { label: "Other items copied", value: number(arrived(counts) - posts) },
      { label: "Only saved here", value: number(counts.kept) },
      { label: "Problems", value: counts.failed > 0 ? number(counts.failed) : "None" },
    ];
  });

  function verify() {
    move.start("verify");
  }
</script>

<ul class="card rows" aria-label="Result">
  <Fact icon={verdict.tone === "good" ? "shield" : "info"} {...verdict}>
    {#if verification}
      Rehome read your new account back on {dateAndTime(verification.at)}.
    {:else}
      Rehome can read your new account back, and compare it with what was sent.
    {/if}
    {#snippet action()}
      <button class="compact" disabled={move.busy} onclick={verify}>
        {verification ? "Check again" : "Check now"}
      </button>
    {/snippet}
  </Fact>
  <li><Figures {figures} /></li>
</ul>
