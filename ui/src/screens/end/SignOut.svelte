<!-- @component Offers to withdraw Rehome's access once it is no longer needed. -->
<script lang="ts">
  import * as backend from "../../backend";
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Fact from "../../components/Fact.svelte";
  import { Action } from "../../state/action.svelte";

  const { status }: { status: MoveStatus } = $props();

  const signingOut = new Action();
  let done = $state(false);
  const accounts = $derived(
    (["source", "destination"] as const).flatMap((role) => {
      const address = status[role]?.address;
      return address ? [{ address, role }] : [];
    }),
  );

  function signOut() {
    signingOut.run(async () => {
      await Promise.all(accounts.map(({ address, role }) => backend.signOut(address, role)));
      done = true;
    });
  }
</script>

{#if accounts.length > 0 && !status.practice}
  <Fact icon="profile" title={done ? "Rehome is signed out" : "Finished with Rehome?"}>
    <span role="status">
      {signingOut.error ??
        (done ? "It will ask again if it needs to." : "Signing out withdraws its access. You can sign in again later.")}
    </span>
    {#snippet action()}
      {#if !done}<button class="compact" disabled={signingOut.busy} onclick={signOut}>Sign out</button>{/if}
    {/snippet}
  </Fact>
{/if}
