<!-- @component A list row that leads to deleting the move. -->
<script lang="ts">
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Fact from "../../components/Fact.svelte";
  import { isBackup } from "../../logic/status";
  import { t } from "../../messages";
  import { openMove } from "../../state/move";
  import { goHome } from "../../state/place.svelte";
  import DeleteDialog from "../DeleteDialog.svelte";

  const { status }: { status: MoveStatus } = $props();

  const { reload } = openMove();
  let asking = $state(false);
</script>

<Fact icon="bin" title={t("deletion.offer")}>
  {t("deletion.offerDetail")}
  {#snippet action()}
    <button class="compact" onclick={() => (asking = true)}>
      {isBackup(status) ? t("deletion.openBackup") : t("deletion.open")}
    </button>
    {#if asking}<DeleteDialog {status} {reload} ondeleted={goHome} onclose={() => (asking = false)} />{/if}
  {/snippet}
</Fact>
