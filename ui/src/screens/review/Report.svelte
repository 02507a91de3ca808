<!-- @component Every item of a move, with search and filters. -->
<script lang="ts">
  import { untrack, type Snippet } from "svelte";

  import type { MoveStatus } from "../../bindings/MoveStatus";
  import SearchField from "../../components/SearchField.svelte";
  import { outcomesIn } from "../../logic/review";
  import { countsOf } from "../../logic/status";
  import { KINDS, OUTCOMES } from "../../logic/words";
  import { t } from "../../messages";
  import { ItemList } from "../../state/item-list.svelte";
  import Items from "./Items.svelte";

  const { status, title, action }: { status: MoveStatus; title?: string; action?: Snippet } = $props();

  const list = untrack(() => new ItemList(status.id, { kind: countsOf(status, "post") ? "post" : null }));
  const counts = $derived((list.filter.kind && countsOf(status, list.filter.kind)) ?? status.counts);
</script>

<section class="stack">
  {#if title}
    <div class="line">
      <h2 class="grow">{title}</h2>
      {@render action?.()}
    </div>
  {/if}
  <div class="cluster" role="search">
    <SearchField label={t("common.search")} onsearch={(search: string | null) => void list.narrow({ search })} />
    <select aria-label={t("common.show")} bind:value={() => list.filter.kind, (kind) => void list.narrow({ kind })}>
      <option value={null}>{t("common.everything")}</option>
      {#each status.collections as { kind } (kind)}<option value={kind}>{KINDS[kind]}</option>{/each}
    </select>
    <select
      aria-label={t("review.result")}
      bind:value={() => list.filter.outcome, (outcome) => void list.narrow({ outcome })}
    >
      <option value={null}>{t("review.anyResult")}</option>
      {#each outcomesIn(counts, list.filter.outcome) as outcome (outcome)}
        <option value={outcome}>
          {t("common.withCount", { label: OUTCOMES[outcome].label, count: counts[outcome] })}
        </option>
      {/each}
    </select>
  </div>
  <Items {list} revision={status} />
</section>

<style>
  /* A search with few results would otherwise pull the page, and the search box, from under the person. */
  section {
    min-height: 60vh;
  }
</style>
