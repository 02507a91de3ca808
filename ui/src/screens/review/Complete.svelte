<!-- @component Tries again to give a copy the file that it went without, after saying what that costs. -->
<script lang="ts">
  import * as backend from "../../backend";
  import type { ItemView } from "../../bindings/ItemView";
  import Dialog from "../../components/Dialog.svelte";
  import { t } from "../../messages";
  import { openMove } from "../../state/move";

  const { item }: { item: ItemView } = $props();

  const move = openMove();
  let asking = $state(false);

  function close() {
    asking = false;
  }

  function retry() {
    close();
    move.act((id) => backend.retry(id, { by: "item", value: item.id }));
  }
</script>

<button class="compact" disabled={move.busy} onclick={() => (asking = true)}>{t("review.complete")}</button>

{#if asking}
  <Dialog title={t("review.completeTitle")} onclose={close}>
    <p>{item.kind === "post" ? t("review.completePost") : t("review.completeProfile")}</p>
    {#snippet actions()}
      <button onclick={close}>{t("review.leaveIt")}</button>
      <button class="primary" onclick={retry}>{t("review.tryAgain")}</button>
    {/snippet}
  </Dialog>
{/if}
