<!-- @component What reading the new account back showed, and the totals. -->
<script lang="ts">
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Fact from "../../components/Fact.svelte";
  import Figures from "../../components/Figures.svelte";
  import { dateAndTime, number } from "../../logic/format";
  import { verdictOf } from "../../logic/review";
  import { arrived, postsArrived } from "../../logic/status";
  import { t } from "../../messages";
  import { openMove } from "../../state/move";
  import PostYears from "../PostYears.svelte";

  const { status }: { status: MoveStatus } = $props();

  const move = openMove();
  const { counts, verification } = $derived(status);
  const verdict = $derived(verdictOf(verification, counts.failed));
  const figures = $derived.by(() => {
    const posts = postsArrived(status);
    return [
      { label: t("review.postsCopied"), value: number(posts) },
      { label: t("review.othersCopied"), value: number(arrived(counts) - posts) },
      { label: t("review.kept"), value: number(counts.kept) },
      { label: t("review.problems"), value: counts.failed > 0 ? number(counts.failed) : t("review.noProblems") },
    ];
  });

  function verify() {
    move.start("verify");
  }
</script>

<section class="card rows" aria-label={t("review.result")}>
  <ul>
    <Fact icon={verdict.tone === "good" ? "shield" : "info"} {...verdict}>
      {#if verification}
        {t("review.checkedOn", { when: dateAndTime(verification.at) })}
      {:else}
        {t("review.canCheck")}
      {/if}
      {#snippet action()}
        <button class="compact" disabled={move.busy} onclick={verify}>
          {verification ? t("common.checkAgain") : t("review.checkNow")}
        </button>
      {/snippet}
    </Fact>
  </ul>
  <div><Figures {figures} /></div>
  <PostYears {status} />
</section>
