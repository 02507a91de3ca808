<!-- @component How far each collection has come. -->
<script lang="ts">
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Icon from "../../components/Icon.svelte";
  import type { IconName } from "../../components/icons";
  import { seriesOf } from "../../logic/format";
  import { isBackup, isPulled } from "../../logic/status";
  import { KINDS } from "../../logic/words";
  import { collectionsOf, tallyOf } from "../../logic/work";
  import { t } from "../../messages";

  const { status }: { status: MoveStatus } = $props();

  const { files, counts } = $derived(status);
  const working = $derived(status.stage !== "reading" && status.stage !== "cancelling");
  const copying = $derived(working && status.stage !== "following");
  const onlySaved = $derived(
    status.collections.filter((it) => !tallyOf(status, it.counts)).map(({ kind }) => KINDS[kind]),
  );
</script>

{#snippet row(icon: IconName, label: string, tally: { text: string; finished: boolean })}
  <li class="line">
    <span class={["mark", { finished: tally.finished }]}>
      <Icon name={tally.finished ? "check" : icon} size={16} />
    </span>
    <span class="grow truncate">{label}</span>
    <span class="soft">{tally.text}</span>
  </li>
{/snippet}

<ul class="small" aria-label={t("work.collections")}>
  {#each collectionsOf(status) as collection (collection.kind)}
    {@const tally = tallyOf(status, collection.counts)}
    {#if tally}{@render row(collection.kind, KINDS[collection.kind], tally)}{/if}
  {/each}
  {#if copying && files.total > 0}
    {@render row("picture", t("common.picturesAndVideos"), {
      text: t("common.fraction", { done: files.saved, total: files.total }),
      finished: files.saved + files.gone === files.total,
    })}
  {/if}
</ul>
{#if copying && !isPulled(status) && onlySaved.length > 0}<p class="soft small">
    {isBackup(status)
      ? t("work.onlySaved", { collections: seriesOf(onlySaved) })
      : t("work.notInThisStep", { collections: seriesOf(onlySaved) })}
  </p>{/if}
{#if working && counts.failed > 0}
  <p class="soft small">
    {t("work.failedSoFar", counts)}
  </p>
{/if}

<style>
  ul {
    columns: 280px;
    column-gap: 28px;
    font-variant-numeric: tabular-nums;
  }

  li {
    gap: 8px;
    padding: 6px 0;
    border-bottom: 1px solid var(--line);
    break-inside: avoid;
  }

  .mark {
    display: flex;
    color: var(--ink-soft);
  }

  .finished {
    color: var(--accent);
  }
</style>
