<!-- @component The fourth step: the result, to look through before confirming or cancelling it. -->
<script lang="ts">
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Icon from "../../components/Icon.svelte";
  import Screen from "../../components/Screen.svelte";
  import { positionOf } from "../../logic/journey";
  import { isPulled } from "../../logic/status";
  import { t } from "../../messages";
  import { openMove } from "../../state/move";
  import Attention from "../Attention.svelte";
  import CancelImport from "../CancelImport.svelte";
  import DoNotContinue from "../import/DoNotContinue.svelte";
  import SaveReport from "../records/SaveReport.svelte";
  import CheckForNew from "./CheckForNew.svelte";
  import ConfirmDialog from "./ConfirmDialog.svelte";
  import Problems from "./Problems.svelte";
  import Report from "./Report.svelte";
  import Result from "./Result.svelte";

  const { status }: { status: MoveStatus } = $props();

  const move = openMove();
  let confirming = $state(false);

  function confirm() {
    confirming = false;
    move.start("confirm");
  }
</script>

<Screen position={positionOf(status)} title={t("review.title")} lead={t("review.lead")}>
  <Attention {status} />
  <Result {status} />
  {#if isPulled(status)}<DoNotContinue />{/if}
  <Problems {status} />
  <Report {status} title={t("common.sideBySide")}>{#snippet action()}<SaveReport />{/snippet}</Report>
  {#if confirming}<ConfirmDialog {status} onconfirm={confirm} onclose={() => (confirming = false)} />{/if}

  {#snippet aside()}
    <CancelImport {status} />
  {/snippet}
  {#snippet actions()}
    <CheckForNew {status} />
    <button class="primary" disabled={move.busy} onclick={() => (confirming = true)}>
      <Icon name="check" />{t("review.confirm")}
    </button>
  {/snippet}
</Screen>
