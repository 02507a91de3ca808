<!-- @component The Cancel import button, and the dialog that says exactly what it does. -->
<script lang="ts">
  import type { MoveStatus } from "../bindings/MoveStatus";
  import Dialog from "../components/Dialog.svelte";
  import Fact from "../components/Fact.svelte";
  import { isPulled } from "../logic/status";
  import { t } from "../messages";
  import { openMove } from "../state/move";

  const { status }: { status: MoveStatus } = $props();

  const move = openMove();
  const pulled = $derived(isPulled(status));
  let asking = $state(false);

  function close() {
    asking = false;
  }

  function cancel() {
    close();
    move.start("cancel");
  }
</script>

<button disabled={move.busy} onclick={() => (asking = true)}>{t("cancel.open")}</button>

{#if asking}
  <Dialog title={pulled ? t("cancel.importTitle") : t("cancel.title")} onclose={close}>
    <ul class="stack">
      {#if pulled}
        <Fact icon="undo" tone="caution" title={t("cancel.youRemove")}>
          {t("cancel.youRemoveDetail")}
        </Fact>
      {:else}
        <Fact icon="undo" tone="caution" title={t("cancel.copiesGo")}>
          {t("cancel.copiesGoDetail")}
        </Fact>
        {#if status.stage === "following" || status.stage === "followed"}
          <Fact icon="follow" tone="caution" title={t("cancel.followsGo")}>
            {t("cancel.followsGoDetail")}
          </Fact>
        {/if}
      {/if}
      {#if status.cancel_unlocks}
        <Fact icon="info" tone="caution" title={t("cancel.unlocks")}>
          {t("cancel.unlocksDetail")}
        </Fact>
      {/if}
      <Fact icon="shield" tone="good" title={t("cancel.restStays")}>
        {t("cancel.restStaysDetail")}
      </Fact>
      <Fact icon="archive" tone="good" title={t("cancel.backupStays")}>{t("cancel.backupStaysDetail")}</Fact>
    </ul>

    {#snippet actions()}
      <button onclick={close}>{pulled ? t("cancel.keepImport") : t("common.keepCopies")}</button>
      <button class="danger" onclick={cancel}>{pulled ? t("cancel.confirmImport") : t("cancel.confirm")}</button>
    {/snippet}
  </Dialog>
{/if}
