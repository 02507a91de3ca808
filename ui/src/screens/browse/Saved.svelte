<!-- @component Everything in a vault, newest first, with search and filters. It needs no sign-in. -->
<script lang="ts">
  import { untrack } from "svelte";

  import type { MoveStatus } from "../../bindings/MoveStatus";
  import SearchField from "../../components/SearchField.svelte";
  import { firstKind, foundOf, whyEmpty, withKind } from "../../logic/browse";
  import { AUDIENCES, KINDS } from "../../logic/words";
  import { t } from "../../messages";
  import { ItemList } from "../../state/item-list.svelte";
  import Items from "../review/Items.svelte";
  import SavedItem from "./SavedItem.svelte";

  const { status, title }: { status: MoveStatus; title?: string } = $props();

  const list = untrack(() => new ItemList(status.id, { kind: firstKind(status) }));
  const page = $derived(list.result.value);
  /** Not the status itself, which is new twice a second while a move runs. */
  const revision = $derived(status.counts.total);
</script>

<section class="stack">
  <!-- A post's own headings are of the third level, so there is always a second. -->
  <h2 class={{ spoken: !title }}>{title ?? t("review.items")}</h2>
  <div class="cluster" role="search">
    <SearchField label={t("common.search")} onsearch={(search: string | null) => void list.narrow({ search })} />
    <select
      aria-label={t("common.show")}
      bind:value={() => list.filter.kind, (kind) => void list.narrow(withKind(kind))}
    >
      <option value={null}>{t("common.everything")}</option>
      {#each status.collections as { kind, counts } (kind)}
        <option value={kind}>{t("common.withCount", { label: KINDS[kind], count: counts.total })}</option>
      {/each}
    </select>
    {#if list.filter.kind === "post"}
      <select
        aria-label={t("browse.audience")}
        bind:value={() => list.filter.visibility, (visibility) => void list.narrow({ visibility })}
      >
        <option value={null}>{t("browse.anyAudience")}</option>
        {#each Object.entries(AUDIENCES) as [value, label] (value)}<option {value}>{label}</option>{/each}
      </select>
    {/if}
  </div>
  <p class="soft small" role="status">{page?.total ? foundOf(list.filter, page) : ""}</p>
  <Items {list} {revision} Row={SavedItem} empty={whyEmpty(list.filter)} />
</section>

<style>
  /* A search with few results would otherwise pull the page, and the search box, from under the person. */
  section {
    min-height: 60vh;
  }
</style>
