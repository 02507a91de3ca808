<!-- @component Picks up what was posted on the old account since it was read. Files have nothing new,
  nor has an account that has moved, and a server that imports by itself takes nothing more. -->
<script lang="ts">
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import { hasMoved, isFromFiles, isPulled } from "../../logic/status";
  import { t } from "../../messages";
  import { openMove } from "../../state/move";

  const { status }: { status: MoveStatus } = $props();

  const move = openMove();

  function refresh() {
    move.start("refresh");
  }
</script>

{#if !isFromFiles(status) && !isPulled(status) && !hasMoved(status)}
  <button disabled={move.busy} onclick={refresh}>{t("review.checkForNew")}</button>
{/if}
