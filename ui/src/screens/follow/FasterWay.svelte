<!-- @component The new server's own import of follows, which its daily limit does not count. -->
<script lang="ts">
  import * as backend from "../../backend";
  import type { CsvImport } from "../../bindings/CsvImport";
  import Instruction from "../../components/Instruction.svelte";
  import OutsideLink from "../../components/OutsideLink.svelte";
  import SaveButton from "../../components/SaveButton.svelte";
  import { t } from "../../messages";
  import { openMove } from "../../state/move";

  const { csvImport }: { csvImport: CsvImport } = $props();

  const move = openMove();

  function finish() {
    move.act(async (id) => {
      // A job that is waiting for tomorrow would not look at the follows again until then.
      await backend.pause(id);
      await backend.start(id, "follow");
    });
  }
</script>

<section class="stack" aria-label={t("follow.fasterLabel")}>
  <div>
    <h2>{t("follow.fasterTitle")}</h2>
    <p class="soft small">
      {t("follow.dailyLimit", { limit: csvImport.daily_limit })}
    </p>
  </div>
  <ol class="card rows">
    <Instruction title={t("follow.saveStep")}>
      <SaveButton label={t("follow.saveList")} save={() => backend.saveFollows(move.id)} />
    </Instruction>
    <Instruction title={t("follow.uploadStep")}>
      <p class="soft small">{t("follow.uploadHint")}</p>
      <OutsideLink href={csvImport.page}>{t("common.openImportPage")}</OutsideLink>
    </Instruction>
    <Instruction title={t("follow.checkStep")}>
      <div><button class="compact" disabled={move.busy} onclick={finish}>{t("follow.imported")}</button></div>
    </Instruction>
  </ol>
</section>
