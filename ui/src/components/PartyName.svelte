<!-- @component One side of a move by its address, or by the best that files without one can say. -->
<script lang="ts">
  import type { Party } from "../bindings/Party";
  import Handle from "./Handle.svelte";

  const { party, unnamed = "Your files" }: { party: Party; unnamed?: string } = $props();
</script>

{#if party.handle === null}<bdi>{party.name || unnamed}</bdi>{:else}<Handle handle={party.handle} />{/if}
