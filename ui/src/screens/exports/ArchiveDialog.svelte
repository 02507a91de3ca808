<!-- @component Saves everything as an archive, after saying how private that is. -->
<script lang="ts">
  import * as backend from "../../backend";
  import type { Exported } from "../../bindings/Exported";
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Callout from "../../components/Callout.svelte";
  import Dialog from "../../components/Dialog.svelte";
  import Fact from "../../components/Fact.svelte";
  import Failure from "../../components/Failure.svelte";
  import Icon from "../../components/Icon.svelte";
  import Spinner from "../../components/Spinner.svelte";
  import { unsaved, whyUnsaved } from "../../logic/exports";
  import { isFromFiles } from "../../logic/status";
  import { t } from "../../messages";
  import { Action } from "../../state/action.svelte";
  import Outcome from "./Outcome.svelte";

  interface Props {
    status: MoveStatus;
    /** Reads the status again, since an export may save pictures on its way. */
    reload: () => Promise<void>;
    onclose: () => void;
  }

  const { status, reload, onclose }: Props = $props();

  const work = new Action();
  let exported = $state.raw<Exported | null>(null);
  /** An export takes pictures straight from the person's files, but downloads none. */
  const early = $derived(!isFromFiles(status) && whyUnsaved(status));

  function save() {
    work.run(async () => {
      exported = await backend.saveArchive(status.id);
      await reload();
    });
  }

  function show() {
    work.run(() => backend.showExport(status.id, "archive"));
  }
</script>

{#key exported}
  <Dialog title={exported ? t("exports.archiveSaved") : t("exports.archiveTitle")} held={work.busy} {onclose}>
    {#if exported}<Outcome {status} {exported} />{/if}
    <ul class="stack">
      {#if !exported}
        <Fact icon="archive" tone="good" title={t("exports.archiveHolds")}>
          {t("exports.archiveHoldsDetail")}
        </Fact>
      {/if}
      <Fact icon="lock" tone="caution" title={t("common.notForPublishing")}>
        {t("exports.archivePrivate")}
      </Fact>
    </ul>
    {#if !exported && early}
      <Callout icon="picture"><p>{t("exports.mayLack", { count: unsaved(status.files) })} {early}</p></Callout>
    {/if}
    <Failure message={work.error} />

    {#snippet actions()}
      {#if exported}
        <button onclick={show}><Icon name="folder" size={16} />{t("common.showFolder")}</button>
        <button class="primary" onclick={onclose}>{t("common.done")}</button>
      {:else}
        {#if work.busy}<div class="grow"><Spinner label={t("common.saving")} /></div>{/if}
        <button disabled={work.busy} onclick={onclose}>{t("common.notNow")}</button>
        <button class="primary" disabled={work.busy} onclick={save}>{t("common.choosePlace")}</button>
      {/if}
    {/snippet}
  </Dialog>
{/key}
