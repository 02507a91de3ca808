<!-- @component The button that saves what became of every item, after saying how private that is. -->
<script lang="ts">
  import * as backend from "../../backend";
  import Fact from "../../components/Fact.svelte";
  import { t } from "../../messages";
  import { openMove } from "../../state/move";
  import SaveDialog from "./SaveDialog.svelte";

  const { id } = openMove();
  let open = $state(false);
</script>

<button class="compact" onclick={() => (open = true)}>{t("report.open")}</button>

{#if open}
  <SaveDialog
    title={t("report.title")}
    savedTitle={t("report.saved")}
    save={() => backend.saveReport(id)}
    showFolder={() => backend.showExport(id, "report")}
    onclose={() => (open = false)}
  >
    <Fact icon="list" tone="good" title={t("report.holds")}>
      {t("report.holdsDetail")}
    </Fact>
    <Fact icon="lock" tone="caution" title={t("common.notForPublishing")}>
      {t("report.private")}
    </Fact>
  </SaveDialog>
{/if}
