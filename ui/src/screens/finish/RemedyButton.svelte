<!-- @component Puts one line of the checklist right, and then has it checked again. -->
<script lang="ts">
  import * as backend from "../../backend";
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import type { Remedy } from "../../bindings/Remedy";
  import Dialog from "../../components/Dialog.svelte";
  import Icon from "../../components/Icon.svelte";
  import { t } from "../../messages";
  import { openMove } from "../../state/move";
  import { inBackground } from "../../state/notices.svelte";
  import ForwardingDialog from "../forwarding/ForwardingDialog.svelte";
  import SignInAgain from "../work/SignInAgain.svelte";

  const LABELS: Record<Remedy["action"], string> = {
    refresh: t("finish.remedyRefresh"),
    copy: t("finish.remedyCopy"),
    verify: t("finish.remedyVerify"),
    see_problems: t("finish.remedyProblems"),
    sign_in: t("finish.remedySignIn"),
    set_alias: t("finish.remedyLink"),
    open_page: t("finish.remedySettings"),
    forwarding: t("finish.remedyForwarding"),
  };

  interface Props {
    status: MoveStatus;
    remedy: Remedy;
    busy: boolean;
    recheck: () => void;
    showProblems: () => void;
  }

  const { status, remedy, busy, recheck, showProblems }: Props = $props();

  const move = openMove();
  let inDialog = $state(false);
  /** It stays set, because a person may come back to copy their address before they have finished there. */
  let sentToPage = false;

  function apply() {
    switch (remedy.action) {
      case "refresh":
      case "copy":
      case "verify":
        move.start(remedy.action);
        break;
      case "see_problems":
        showProblems();
        break;
      case "set_alias":
        move.act((id) => backend.setAlias(id).then(recheck));
        break;
      case "open_page":
        sentToPage = true;
        inBackground(backend.openLink(remedy.url));
        break;
      case "sign_in":
      case "forwarding":
        inDialog = true;
    }
  }

  function closeDialog() {
    inDialog = false;
    recheck();
  }

  function onfocus() {
    if (sentToPage && !busy) recheck();
  }
</script>

<svelte:window {onfocus} />

<button class="compact" disabled={busy} onclick={apply}>
  {LABELS[remedy.action]}{#if remedy.action === "open_page"}<Icon name="outside" size={14} />{/if}
</button>

{#if inDialog && remedy.action === "forwarding"}
  <ForwardingDialog {status} onclose={closeDialog} />
{:else if inDialog && remedy.action === "sign_in"}
  {@const address = status[remedy.role]?.address ?? status[remedy.role]?.handle}
  <Dialog title={remedy.role === "source" ? t("finish.signInOld") : t("finish.signInNew")} onclose={closeDialog}>
    {#if address}<SignInAgain {address} side={remedy.role} onsignedin={closeDialog} />{/if}
    {#snippet actions()}<button onclick={closeDialog}>{t("common.close")}</button>{/snippet}
  </Dialog>
{/if}
