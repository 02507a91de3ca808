<!-- @component One side of a move by its address, or by the best that files without one can say. -->
<script lang="ts">
  import type { Party } from "../bindings/Party";
  import { t } from "../messages";
  import Handle from "./Handle.svelte";

  const { party, unnamed = t("common.yourFiles") }: { party: Party; unnamed?: string } = $props();
</script>

{#if party.handle === null}<bdi>{party.name || unnamed}</bdi>{:else}<Handle handle={party.handle} />{/if}
