<!-- @component One item as it was saved, with room for a post's words and pictures. -->
<script lang="ts">
  import type { ItemView } from "../../bindings/ItemView";
  import ItemLine from "../../components/ItemLine.svelte";
  import Notes from "../../components/Notes.svelte";
  import Post from "../../components/Post.svelte";
  import { readingNotes } from "../../logic/browse";

  const { item }: { item: ItemView } = $props();

  const notes = $derived(readingNotes(item));
</script>

<li class="card stack">
  {#if item.old}<Post post={item.old} />{:else}<ItemLine {item} />{/if}
  {#if notes.length > 0}<Notes {notes} />{/if}
</li>

<style>
  li {
    --text-height: none;
    --pictures-width: 520px;
    --picture-height: 180px;
    --picture-fit: contain;
    padding: 12px 16px;
  }
</style>
