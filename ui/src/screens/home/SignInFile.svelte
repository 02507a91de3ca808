<!-- @component Shows the client document's address, to change or forget. Nothing, for the many who need none. -->
<script lang="ts">
  import CopyField from "../../components/CopyField.svelte";
  import Dialog from "../../components/Dialog.svelte";
  import Failure from "../../components/Failure.svelte";
  import ClientDocumentDialog from "../../components/sign-in/ClientDocumentDialog.svelte";
  import { t } from "../../messages";
  import { Action } from "../../state/action.svelte";
  import { clientDocument } from "../../state/client-document.svelte";

  const forgetting = new Action();
  let showing = $state<"address" | "change">();
  let builtIn = $state(false);

  function show() {
    builtIn = false;
    showing = "address";
  }

  function close() {
    showing = undefined;
  }

  function forget() {
    forgetting.run(async () => {
      await clientDocument.use(null);
      // A distributor's build falls back to the distributor's own file.
      builtIn = clientDocument.address !== null;
      if (!builtIn) close();
    });
  }
</script>

{#if clientDocument.address !== null}
  <button class="link small" onclick={show}>{t("home.openSignInFile")}</button>
  {#if showing === "address"}
    <Dialog title={t("home.signInFile")} onclose={close}>
      <p>{t("home.signInFilePurpose")}</p>
      <CopyField value={clientDocument.address} label={t("common.fileAddress")} />
      <p class="soft small" role="status">
        {builtIn ? t("home.signInFileBuiltIn") : t("home.signInFileKeep")}
      </p>
      <Failure message={forgetting.error} />
      {#snippet actions()}
        <button disabled={forgetting.busy || builtIn} onclick={forget}>{t("home.forgetFile")}</button>
        <button onclick={() => (showing = "change")}>{t("home.changeFile")}</button>
        <button class="primary" onclick={close}>{t("common.close")}</button>
      {/snippet}
    </Dialog>
  {:else if showing === "change"}
    <ClientDocumentDialog onready={show} onclose={close} />
  {/if}
{/if}
