<!-- @component How to run the new server's own import, in the words of Emissary's pages. -->
<script lang="ts">
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import CopyField from "../../components/CopyField.svelte";
  import Instruction from "../../components/Instruction.svelte";
  import { t } from "../../messages";
  import DoNotContinue from "./DoNotContinue.svelte";
  import YourTurn from "./YourTurn.svelte";

  const { status }: { status: MoveStatus } = $props();
</script>

<YourTurn {status} title={t("serverImport.title")} lead={t("serverImport.lead")}>
  <ol class="card rows" aria-label={t("serverImport.instructions")}>
    <Instruction title={t("common.openImportPage")}>
      <p class="soft small">{t("serverImport.openHint")}</p>
    </Instruction>
    <Instruction title={t("serverImport.pasteStep")}>
      {#if status.source.handle !== null}<div class="handle">
          <CopyField value="@{status.source.handle}" label={t("common.oldAddress")} />
        </div>{/if}
    </Instruction>
    <Instruction title={t("serverImport.allowStep")}>
      <details class="small">
        <summary>{t("serverImport.allowFails")}</summary>
        <p class="soft">
          {t("serverImport.allowFailsDetail")}
        </p>
      </details>
    </Instruction>
    <Instruction title={t("serverImport.startStep")}>
      <p class="soft small">{t("serverImport.startHint")}</p>
    </Instruction>
  </ol>
  <DoNotContinue />
</YourTurn>

<style>
  .handle {
    max-width: 440px;
  }
</style>
