<!-- @component Offers to withdraw Rehome's access once it is no longer needed. -->
<script lang="ts">
  import * as backend from "../../backend";
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Fact from "../../components/Fact.svelte";
  import { serverOf } from "../../logic/journey";
  import { notWithdrawn } from "../../logic/sign-in";
  import { Action } from "../../state/action.svelte";

  const { status }: { status: MoveStatus } = $props();

  const signingOut = new Action();
  /** What came of signing out, once it is done. */
  let outcome = $state<string>();
  const accounts = $derived(
    (["source", "destination"] as const).flatMap((role) => {
      const party = status[role];
      return party?.address ? [{ address: party.address, role, server: serverOf(party) }] : [];
    }),
  );

  function signOut() {
    signingOut.run(async () => {
      const results = await Promise.all(accounts.map(({ address, role }) => backend.signOut(address, role)));
      const remaining = accounts.filter((_, index) => results[index] === "forgotten").map(({ server }) => server);
      outcome = remaining.length > 0 ? notWithdrawn(remaining) : "It will ask again if it needs to.";
    });
  }
</script>

{#if accounts.length > 0 && !status.practice}
  <Fact icon="profile" title={outcome ? "Rehome is signed out" : "Finished with Rehome?"}>
    <span role="status">
      {signingOut.error ?? outcome ?? "Sign it out of your accounts. You can sign in again later."}
    </span>
    {#snippet action()}
      {#if !outcome}<button class="compact" disabled={signingOut.busy} onclick={signOut}>Sign out</button>{/if}
    {/snippet}
  </Fact>
{/if}
