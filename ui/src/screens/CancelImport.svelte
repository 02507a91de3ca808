<!-- @component The Cancel import button, and the dialog that says exactly what it does. -->
<script lang="ts">
  import type { MoveStatus } from "../bindings/MoveStatus";
  import Dialog from "../components/Dialog.svelte";
  import Fact from "../components/Fact.svelte";
  import { isPulled } from "../logic/journey";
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

<button disabled={move.busy} onclick={() => (asking = true)}>Cancel import…</button>

{#if asking}
  <Dialog title={pulled ? "Cancel the import?" : "Undo everything Rehome copied?"} onclose={close}>
    <ul class="stack">
      {#if pulled}
        <Fact icon="undo" tone="caution" title="You remove any copies on your new server">
          Only that server can undo its import. If anything has arrived, Rehome shows you what to press, and then checks
          that it is gone.
        </Fact>
      {:else}
        <Fact icon="undo" tone="caution" title="The copies are removed">
          Rehome deletes what it added to your new account, and puts its profile back as it was. Any favourites or
          boosts that the copies have had go with them.
        </Fact>
        {#if status.stage === "following" || status.stage === "followed"}
          <Fact icon="follow" tone="caution" title="Follows and lists are undone too">
            Rehome unfollows whoever it followed for you, and removes the lists that it made. If it linked your new
            account to the old one (an “alias”), it removes that link.
          </Fact>
        {/if}
      {/if}
      {#if status.cancel_unlocks}
        <Fact icon="info" tone="caution" title="New followers will no longer need your approval">
          Rehome switched that on, and switches it off once the copies are gone. Anyone could then follow you, and read
          followers-only posts that you wrote there yourself.
        </Fact>
      {/if}
      <Fact icon="shield" tone="good" title="Everything else stays">
        Your old account is not touched, and nor is anything you added to the new one yourself.
      </Fact>
      <Fact icon="archive" tone="good" title="Your backup stays">It remains on this computer.</Fact>
    </ul>

    {#snippet actions()}
      <button onclick={close}>{pulled ? "Keep the import" : "Keep the copies"}</button>
      <button class="danger" onclick={cancel}>{pulled ? "Cancel the import" : "Remove the copies"}</button>
    {/snippet}
  </Dialog>
{/if}
