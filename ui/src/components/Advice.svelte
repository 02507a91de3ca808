<!-- @component The engine's notices about a plan or a move. -->
<script lang="ts">
  import type { Snippet } from "svelte";

  import type { Notice } from "../bindings/Notice";
  import Callout from "./Callout.svelte";

  const { notices, remedy }: { notices: Notice[]; remedy?: Snippet<[Notice]> } = $props();

  const remarks = $derived(notices.filter(({ warning }) => !warning));
</script>

{#snippet line(notice: Notice)}
  <p>{notice.message}</p>
  {@render remedy?.(notice)}
{/snippet}

{#if notices.length > 0}
  <div class="stack">
    {#each notices.filter(({ warning }) => warning) as notice (notice.message)}
      <Callout tone="caution">{@render line(notice)}</Callout>
    {/each}
    <!-- In one box, since a pile of them looks like a pile of problems. -->
    {#if remarks.length > 0}
      <Callout>
        {#each remarks as notice (notice.message)}{@render line(notice)}{/each}
      </Callout>
    {/if}
  </div>
{/if}
