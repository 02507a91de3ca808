<!-- @component How to undo an import that the new server made itself. -->
<script lang="ts">
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Instruction from "../../components/Instruction.svelte";
  import { t } from "../../messages";
  import YourTurn from "./YourTurn.svelte";

  const { status }: { status: MoveStatus } = $props();
</script>

<YourTurn {status} title={t("serverImport.undoTitle")} lead={t("serverImport.undoLead")}>
  <ol class="card rows" aria-label={t("serverImport.instructions")}>
    <Instruction title={t("common.openImportPage")}>
      <p class="soft small">{t("serverImport.undoOpenHint")}</p>
    </Instruction>
    <Instruction title={t("serverImport.undoStep")}>
      <p class="soft small">{t("serverImport.undoHint")}</p>
    </Instruction>
    <Instruction title={t("serverImport.undoCheckStep")}>
      <p class="soft small">{t("serverImport.undoCheckHint")}</p>
    </Instruction>
  </ol>
</YourTurn>
