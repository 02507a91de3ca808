<!-- @component Picks up what was posted on the old account since it was read. An archive has nothing new. -->
<script lang="ts">
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import { openMove } from "../../state/move";

  const { status }: { status: MoveStatus } = $props();

  const move = openMove();

  function refresh() {
    move.start("refresh");
  }
</script>

{#if status.source.address !== null}
  <button disabled={move.busy} onclick={refresh}>Check for new posts</button>
{/if}
