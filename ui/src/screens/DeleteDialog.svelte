<!-- @component Deletes a move from this computer, after saying what would be lost and offering to save it. -->
<script lang="ts">
  import * as backend from "../backend";
  import type { MoveStatus } from "../bindings/MoveStatus";
  import Callout from "../components/Callout.svelte";
  import Dialog from "../components/Dialog.svelte";
  import Fact from "../components/Fact.svelte";
  import Failure from "../components/Failure.svelte";
  import Icon from "../components/Icon.svelte";
  import Spinner from "../components/Spinner.svelte";
  import { listOf } from "../logic/format";
  import { canCancel, isBackup, isFromFiles, isRead } from "../logic/status";
  import { t } from "../messages";
  import { Action } from "../state/action.svelte";
  import { notices } from "../state/notices.svelte";
  import ArchiveDialog from "./exports/ArchiveDialog.svelte";

  interface Props {
    status: MoveStatus;
    reload: () => Promise<void>;
    ondeleted: () => void;
    onclose: () => void;
  }

  const { status, reload, ondeleted, onclose }: Props = $props();

  const work = new Action();
  const backup = $derived(isBackup(status));
  let exporting = $state(false);

  function remove() {
    // The move may leave the screen before the answer comes.
    const deleted = backup ? t("deletion.backupDone") : t("deletion.done");
    work.run(async () => {
      const { sign_ins_left: left } = await backend.deleteMove(status.id);
      ondeleted();
      notices.showHere(deleted);
      const accounts = listOf(left.map((handle) => `@${handle}`));
      if (left.length > 0) notices.show(t("deletion.signInsLeft", { accounts, count: left.length }));
    });
  }
</script>

{#if exporting}
  <ArchiveDialog {status} {reload} onclose={() => (exporting = false)} />
{:else}
  <Dialog title={backup ? t("deletion.backupTitle") : t("deletion.title")} wide held={work.busy} {onclose}>
    {#if status.practice}
      <Callout tone="practice" icon="practice"><p>{t("finish.onlyPractice")}</p></Callout>
    {/if}
    <Callout tone="danger">
      <p>
        <strong>{t("deletion.onlyCopy")}</strong>
        {backup ? t("deletion.backupLoss") : t("deletion.loss")}
      </p>
      {#if isRead(status)}
        <div>
          <button disabled={work.busy} onclick={() => (exporting = true)}>
            <Icon name="save" />{t("deletion.exportFirst")}
          </button>
        </div>
      {/if}
    </Callout>
    <ul class="stack">
      {#if canCancel(status) || status.stage === "cancelling"}
        <Fact icon="undo" tone="caution" title={t("deletion.noUndo")}>
          {t("deletion.noUndoDetail")}
        </Fact>
      {/if}
      {#if backup && isFromFiles(status)}
        <Fact icon="shield" tone="good" title={t("deletion.filesStay")}>
          {t("deletion.filesStayDetail")}
        </Fact>
      {:else}
        <Fact icon="shield" tone="good" title={t("deletion.accountsStay")}>
          {t("deletion.accountsStayDetail")}
        </Fact>
      {/if}
    </ul>
    <Failure message={work.error} />

    {#snippet actions()}
      {#if work.busy}<div class="grow"><Spinner label={t("deletion.deleting")} /></div>{/if}
      <button disabled={work.busy} onclick={onclose}>{t("deletion.keep")}</button>
      <button class="danger" disabled={work.busy} onclick={remove}>{t("deletion.confirm")}</button>
    {/snippet}
  </Dialog>
{/if}
