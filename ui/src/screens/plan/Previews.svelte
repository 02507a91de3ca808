<!-- @component One example at a time of how posts will change. -->
<script lang="ts">
  import type { Preview } from "../../bindings/Preview";
  import Comparison from "../../components/Comparison.svelte";
  import Notes from "../../components/Notes.svelte";
  import Pager from "../../components/Pager.svelte";
  import { clampPage } from "../../logic/paging";
  import { t } from "../../messages";

  const { previews }: { previews: Preview[] } = $props();

  let wanted = $state(0);
  const page = $derived(clampPage(wanted, previews.length, 1));
  const preview = $derived(previews[page]);
</script>

<section class="stack">
  <div class="line">
    <div class="grow">
      <h2>{t("plan.previews")}</h2>
      <p class="soft small">{t("plan.previewsHint")}</p>
    </div>
    <Pager
      label={t("plan.examples")}
      {page}
      pageSize={1}
      total={previews.length}
      onturn={(to: number) => (wanted = to)}
    />
  </div>
  <!-- The room is kept while examples of different lengths pass, so that the buttons stay under the pointer. -->
  <div class="room">
    {#if preview}
      {#key preview.source_id}
        <div class="card rows">
          <div><Notes notes={preview.notes} /></div>
          <div><Comparison before={preview.before} after={preview.after} /></div>
        </div>
      {/key}
    {/if}
  </div>
</section>

<style>
  .room {
    min-height: 320px;
  }
</style>
