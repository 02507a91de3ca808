<!-- @component The engine's notices about a plan or a move. -->
<script lang="ts">
  import type { Snippet } from "svelte";

  import type { Notice } from "../bindings/Notice";
  import Callout from "./Callout.svelte";

  const { notices, remedy }: { notices: Notice[]; remedy?: Snippet<[Notice]> } = $props();
</script>

{#if notices.length > 0}
  <div class="stack">
    {#each notices as notice (notice.message)}
      <Callout tone={notice.warning ? "caution" : "neutral"}>
        <p>{notice.message}</p>
        {@render remedy?.(notice)}
      </Callout>
    {/each}
  </div>
{/if}
