<!-- @component Moves through a list a page at a time. Hidden when one page holds it all. -->
<script lang="ts">
  import { pageCount, pageRange } from "../logic/paging";
  import { t } from "../messages";
  import Icon from "./Icon.svelte";

  interface Props {
    /** What is being paged, for screen readers. */
    label: string;
    page: number;
    pageSize: number;
    total: number;
    /** Whether a search stopped counting at the total. */
    orMore?: boolean;
    onturn: (page: number) => void;
  }

  const { label, page, pageSize, total, orMore = false, onturn }: Props = $props();

  const pages = $derived(pageCount(total, pageSize));
  const [first, last] = $derived(pageRange(page, total, pageSize));
</script>

{#snippet turn(name: string, icon: "back" | "forward", to: number)}
  <button
    class="compact"
    aria-label={name}
    title={name}
    disabled={to < 0 || to >= pages}
    onclick={() => {
      onturn(to);
    }}
  >
    <Icon name={icon} size={16} />
  </button>
{/snippet}

{#if pages > 1}
  <nav class="cluster" aria-label={label}>
    <span class="soft small" aria-live="polite">
      {first === last
        ? t("common.pagerItem", { first, total, orMore })
        : t("common.pagerRange", { first, last, total, orMore })}
    </span>
    {@render turn(t("common.previous"), "back", page - 1)}
    {@render turn(t("common.next"), "forward", page + 1)}
  </nav>
{/if}

<style>
  nav {
    justify-content: flex-end;
    font-variant-numeric: tabular-nums;
  }
</style>
