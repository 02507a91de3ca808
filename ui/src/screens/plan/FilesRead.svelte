<!-- @component What each of the person's files was read as. -->
<script lang="ts">
  import type { FileRow } from "../../bindings/FileRow";
  import FileSummary from "../../components/FileSummary.svelte";

  const { files }: { files: FileRow[] } = $props();
</script>

<section class="stack" aria-label="Your files">
  <div>
    <h2>How your files were read</h2>
    {#if files.some(({ kind }) => kind !== null)}
      <p class="soft small">
        If a list is not what it says here, begin again from Home and correct it. Nothing has changed yet.
      </p>
    {/if}
  </div>
  <ul class="card rows">
    {#each files as row (row.key)}<li><FileSummary {row} /></li>{/each}
  </ul>
</section>
