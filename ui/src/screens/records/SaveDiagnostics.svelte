<!-- @component The button that saves a file for whoever helps with a fault, after saying what is in it. -->
<script lang="ts">
  import * as backend from "../../backend";
  import Fact from "../../components/Fact.svelte";
  import { t } from "../../messages";
  import SaveDialog from "./SaveDialog.svelte";

  let open = $state(false);
</script>

<button class="link small" onclick={() => (open = true)}>{t("diagnostics.open")}</button>

{#if open}
  <SaveDialog
    title={t("diagnostics.title")}
    savedTitle={t("diagnostics.saved")}
    save={backend.saveDiagnostics}
    onclose={() => (open = false)}
  >
    <Fact icon="other" title={t("diagnostics.holds")}>
      {t("diagnostics.holdsDetail")}
    </Fact>
    <Fact icon="shield" tone="good" title={t("diagnostics.safe")}>
      {t("diagnostics.safeDetail")}
    </Fact>
  </SaveDialog>
{/if}
