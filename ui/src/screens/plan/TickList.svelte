<!-- @component A dialog with a searchable list of posts, and a tick box for each. -->
<script lang="ts">
  import { onMount, type Snippet } from "svelte";

  import type { ItemView } from "../../bindings/ItemView";
  import Dialog from "../../components/Dialog.svelte";
  import Failure from "../../components/Failure.svelte";
  import Pager from "../../components/Pager.svelte";
  import Post from "../../components/Post.svelte";
  import SearchField from "../../components/SearchField.svelte";
  import { t } from "../../messages";
  import type { ItemList } from "../../state/item-list.svelte";

  interface Props {
    title: string;
    /** What a tick means, for screen readers. */
    label: string;
    /** What the ticks add up to. */
    summary: string;
    list: ItemList;
    isTicked: (item: ItemView) => boolean;
    /** Whether the person decides about this post. */
    isFree: (item: ItemView) => boolean;
    ontick: (item: ItemView, ticked: boolean) => unknown;
    onclose: () => void;
    remark: Snippet<[ItemView]>;
    children?: Snippet;
  }

  const { title, label, summary, list, isTicked, isFree, ontick, onclose, remark, children }: Props = $props();

  const page = $derived(list.result.value);

  onMount(() => void list.reload());
</script>

<Dialog {title} large {onclose}>
  {@render children?.()}
  <div class="cluster">
    <SearchField label={t("plan.searchPosts")} onsearch={(search: string | null) => void list.narrow({ search })} />
    {#if page}
      <Pager
        label={t("plan.pages")}
        page={list.page}
        pageSize={list.pageSize}
        total={page.total}
        orMore={page.or_more}
        onturn={(to: number) => void list.turnTo(to)}
      />
    {/if}
  </div>
  <Failure message={list.result.error} />
  {#key list.page}
    <ul class="card rows">
      {#each page?.items ?? [] as item (item.id)}
        <li>
          <input
            type="checkbox"
            aria-label={label}
            aria-describedby="post-{item.id}"
            checked={isTicked(item)}
            disabled={!isFree(item)}
            onchange={(event) => ontick(item, event.currentTarget.checked)}
          />
          <div class="grow" id="post-{item.id}">
            {#if item.old}<Post post={item.old} />{/if}
            {@render remark(item)}
          </div>
        </li>
      {:else}
        {#if !list.result.error}<li class="soft">{page ? t("plan.noMatch") : t("plan.loadingPosts")}</li>{/if}
      {/each}
    </ul>
  {/key}

  {#snippet actions()}
    <p class="grow soft" aria-live="polite">{summary}</p>
    <button class="primary" onclick={onclose}>{t("common.done")}</button>
  {/snippet}
</Dialog>

<style>
  ul {
    position: relative;
    overflow-y: auto;
  }

  li {
    display: flex;
    gap: 12px;
  }
</style>
