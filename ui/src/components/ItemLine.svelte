<!-- @component An item that is not a post: its collection and its words. -->
<script lang="ts">
  import type { ItemView } from "../bindings/ItemView";
  import { KINDS } from "../logic/words";
  import IconTile from "./IconTile.svelte";

  const { item }: { item: ItemView } = $props();
</script>

<div class="line">
  <IconTile name={item.kind} />
  <div class="grow">
    <p class="caption">{KINDS[item.kind]}</p>
    <p class="text" dir="auto">{item.text || item.source_id}</p>
  </div>
</div>

<style>
  .text {
    white-space: pre-line;
  }
</style>
