<!-- @component Offers to withdraw Rehome's access once it is no longer needed. -->
<script lang="ts">
  import * as backend from "../../backend";
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Fact from "../../components/Fact.svelte";
  import { notWithdrawn } from "../../logic/sign-in";
  import { serverOf } from "../../logic/status";
  import { t } from "../../messages";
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
      outcome = remaining.length > 0 ? notWithdrawn(remaining) : t("end.signedOutDetail");
    });
  }
</script>

{#if accounts.length > 0 && !status.practice}
  <Fact icon="profile" title={outcome ? t("end.signedOut") : t("end.signOutOffer")}>
    <span role="status">
      {signingOut.error ?? outcome ?? t("end.signOutOfferDetail")}
    </span>
    {#snippet action()}
      {#if !outcome}<button class="compact" disabled={signingOut.busy} onclick={signOut}>
          {t("common.signOut")}
        </button>{/if}
    {/snippet}
  </Fact>
{/if}
