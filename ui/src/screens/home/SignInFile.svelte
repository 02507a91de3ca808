<!-- @component Shows the client document's address, to change or forget. Nothing, for the many who need none. -->
<script lang="ts">
  import CopyField from "../../components/CopyField.svelte";
  import Dialog from "../../components/Dialog.svelte";
  import Failure from "../../components/Failure.svelte";
  import ClientDocumentDialog from "../../components/sign-in/ClientDocumentDialog.svelte";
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
  <div class="opener small"><button class="link" onclick={show}>Your sign-in file…</button></div>
  {#if showing === "address"}
    <Dialog title="Your sign-in file" onclose={close}>
      <p>Rehome introduces itself to some servers with the file at this address.</p>
      <CopyField value={clientDocument.address} label="The file’s address" />
      <p class="soft small" role="status">
        {builtIn
          ? "This address came with your copy of Rehome, and is used when you have none of your own."
          : "Keep it online until your move is finished. Forgetting the address does not take the file down."}
      </p>
      <Failure message={forgetting.error} />
      {#snippet actions()}
        <button disabled={forgetting.busy || builtIn} onclick={forget}>Forget it</button>
        <button onclick={() => (showing = "change")}>Change it…</button>
        <button class="primary" onclick={close}>Close</button>
      {/snippet}
    </Dialog>
  {:else if showing === "change"}
    <ClientDocumentDialog onready={show} onclose={close} />
  {/if}
{/if}

<style>
  .opener {
    margin-top: -12px;
    text-align: center;
  }
</style>
