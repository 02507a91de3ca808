<!-- @component One item and what became of it. A post is shown beside its copy. -->
<script lang="ts">
  import type { ItemView } from "../../bindings/ItemView";
  import Comparison from "../../components/Comparison.svelte";
  import ItemLine from "../../components/ItemLine.svelte";
  import Notes from "../../components/Notes.svelte";
  import OutsideLink from "../../components/OutsideLink.svelte";
  import { OUTCOMES } from "../../logic/words";
  import { t } from "../../messages";
  import Complete from "./Complete.svelte";
  import RetryOrSkip from "./RetryOrSkip.svelte";

  const { item }: { item: ItemView } = $props();

  const outcome = $derived(OUTCOMES[item.outcome]);
</script>

<li class="card rows">
  {#if item.old}
    <div><Comparison before={item.old} after={item.new} /></div>
  {:else}
    <ItemLine {item} />
  {/if}
  <div class="line verdict">
    <span class="badge {outcome.tone}">{outcome.label}</span>
    <div class="grow"><Notes notes={item.notes} /></div>
    {#if item.outcome === "failed"}
      <!-- A failed item's first note is its cause. -->
      <RetryOrSkip selection={{ by: "item", value: item.id }} cause={item.notes[0]?.code} />
    {:else}
      {#if item.completable}<Complete {item} />{/if}
      {#if item.new_url && item.outcome !== "undone"}
        <OutsideLink href={item.new_url}>{t("review.openCopy")}</OutsideLink>
      {/if}
    {/if}
  </div>
</li>

<style>
  .verdict {
    padding-block: 8px;
  }
</style>
