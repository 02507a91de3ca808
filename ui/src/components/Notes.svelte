<!-- @component The reasons why an item is not copied exactly as it was. -->
<script lang="ts">
  import type { Note } from "../bindings/Note";

  const { notes }: { notes: Note[] } = $props();
</script>

<ul class="soft small">
  {#each notes as note, index (index)}<li>{note.message}</li>{/each}
</ul>
