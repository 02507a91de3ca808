<!-- @component The end of a move that was undone. -->
<script lang="ts">
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Fact from "../../components/Fact.svelte";
  import Screen from "../../components/Screen.svelte";
  import { positionOf } from "../../logic/journey";
  import { isFromFiles } from "../../logic/status";
  import { t } from "../../messages";
  import { goHome } from "../../state/place.svelte";
  import Attention from "../Attention.svelte";
  import Report from "../review/Report.svelte";
  import Keepsakes from "./Keepsakes.svelte";

  const { status }: { status: MoveStatus } = $props();
</script>

<Screen position={positionOf(status)} title={t("end.cancelledTitle")} lead={t("end.cancelledLead")}>
  <Attention {status} />
  <ul class="card rows">
    <Fact icon="undo" tone="good" title={t("end.undoneCount", { count: status.counts.undone })}>
      {t("end.undoneDetail")}
    </Fact>
    {#if !isFromFiles(status)}<Fact icon="shield" tone="good" title={t("end.oldUntouched")}>
        {t("end.oldUntouchedDetail")}
      </Fact>{/if}
  </ul>
  <Keepsakes {status} />
  <Report {status} title={t("end.inBackup")} />

  {#snippet actions()}
    <button class="primary" onclick={goHome}>{t("common.done")}</button>
  {/snippet}
</Screen>
