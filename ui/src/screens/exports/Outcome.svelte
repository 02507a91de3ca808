<!-- @component What a finished export holds, where it is, and what it lacks. -->
<script lang="ts">
  import type { Exported } from "../../bindings/Exported";
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Callout from "../../components/Callout.svelte";
  import { contentsOf, whatIsMissing } from "../../logic/exports";
  import { t } from "../../messages";

  const { status, exported }: { status: MoveStatus; exported: Exported } = $props();

  const missing = $derived(whatIsMissing(status, exported));
</script>

<Callout tone="good" icon="check" role="status">
  <p>
    {#if exported.posts > 0}<strong>{contentsOf(exported)}</strong>{/if}
    {t("common.savedIn", exported)}
  </p>
</Callout>
{#if missing}<Callout icon="picture"><p>{missing}</p></Callout>{/if}
{#each exported.file_warnings as { published, message, pages } (message)}
  <Callout tone={published ? "caution" : "neutral"} icon={published ? "warning" : "picture"}>
    <p>{message}</p>
    <details class="small">
      <summary>{t("exports.whichPages", { count: pages.length })}</summary>
      <ul>
        {#each pages as page (page)}<li><code>{page}</code></li>{/each}
      </ul>
    </details>
  </Callout>
{/each}
