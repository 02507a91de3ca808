<!-- @component One page of a list of items, and the way to the others. -->
<script lang="ts">
  import type { Component } from "svelte";

  import type { ItemView } from "../../bindings/ItemView";
  import Failure from "../../components/Failure.svelte";
  import Pager from "../../components/Pager.svelte";
  import Spinner from "../../components/Spinner.svelte";
  import { t } from "../../messages";
  import type { ItemList } from "../../state/item-list.svelte";
  import { whenever } from "../../state/whenever.svelte";
  import Item from "./Item.svelte";

  interface Props {
    list: ItemList;
    /** The list is read again whenever this changes. */
    revision: object | number;
    /** What shows each item. */
    Row?: Component<{ item: ItemView }>;
    empty?: string;
  }

  const { list, revision, Row = Item, empty = t("review.noMatch") }: Props = $props();

  const page = $derived(list.result.value);
  let top = $state<HTMLElement>();

  whenever(
    () => revision,
    () => void list.reload(),
  );

  async function turnTo(to: number) {
    await list.turnTo(to);
    top?.scrollIntoView();
    top?.focus({ preventScroll: true });
  }
</script>

<Failure message={list.result.error} />
{#if page}
  <ul bind:this={top} class="stack" tabindex="-1" aria-label={t("review.items")} aria-busy={list.result.loading}>
    {#each page.items as item (item.id)}
      <Row {item} />
    {:else}
      <li class="empty soft"><p role="status">{empty}</p></li>
    {/each}
  </ul>
  <Pager
    label={t("review.pages")}
    page={list.page}
    pageSize={list.pageSize}
    total={page.total}
    orMore={page.or_more}
    onturn={(to: number) => void turnTo(to)}
  />
{:else if list.result.loading}
  <Spinner label={t("review.loading")} />
{/if}

<style>
  ul {
    scroll-margin-top: 96px;
  }

  .empty {
    padding: 32px;
    text-align: center;
  }
</style>
