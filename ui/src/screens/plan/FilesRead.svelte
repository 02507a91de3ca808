<!-- @component What each of the person's files was read as. -->
<script lang="ts">
  import type { FileRow } from "../../bindings/FileRow";
  import FileSummary from "../../components/FileSummary.svelte";
  import { t } from "../../messages";

  const { files }: { files: FileRow[] } = $props();
</script>

<section class="stack" aria-label={t("common.yourFiles")}>
  <div>
    <h2>{t("plan.filesRead")}</h2>
    {#if files.some(({ kind }) => kind !== null)}
      <p class="soft small">
        {t("plan.filesReadHint")}
      </p>
    {/if}
  </div>
  <ul class="card rows">
    {#each files as row (row.key)}<li><FileSummary {row} /></li>{/each}
  </ul>
</section>
