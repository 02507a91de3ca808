<!-- @component A list row that says how following went, with the way to run it again. -->
<script lang="ts">
  import * as backend from "../../backend";
  import type { FollowPlan } from "../../bindings/FollowPlan";
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Dialog from "../../components/Dialog.svelte";
  import Fact from "../../components/Fact.svelte";
  import { hasWork, resultOf } from "../../logic/follow";
  import { countsOf, isPulled } from "../../logic/status";
  import { t } from "../../messages";
  import { openMove } from "../../state/move";
  import { Resource } from "../../state/resource.svelte";
  import FollowButton from "./FollowButton.svelte";
  import FollowSummary from "./FollowSummary.svelte";

  const { status }: { status: MoveStatus } = $props();

  const move = openMove();
  const resource = new Resource<FollowPlan>();
  const plan = $derived(resource.value);
  const follows = $derived(countsOf(status, "follow"));
  let asking = $state(false);

  $effect(() => void resource.load(backend.followPlan(status.id)));

  function close() {
    asking = false;
  }

  function runAgain() {
    move.start("follow");
  }
</script>

{#if follows && isPulled(status)}
  <Fact icon="follow" title={t("terms.follows")}>
    {t("follow.notImported")}
  </Fact>
{:else if plan && (follows !== undefined || hasWork(plan))}
  <Fact icon="follow" tone={plan.follows > 0 || follows?.failed ? "caution" : "good"} title={t("terms.follows")}>
    {#if follows}{resultOf(follows, plan)}{/if}
    {#if plan.awaiting_approval > 0 && plan.lists + plan.endorsements > 0}
      {t("follow.runAfterApproval")}
    {/if}
    {#snippet action()}
      {#if plan.follows > 0}
        <button class="compact" disabled={move.busy} onclick={() => (asking = true)}>{t("follow.followThem")}</button>
      {:else if hasWork(plan) || plan.awaiting_approval > 0}
        <button class="compact" disabled={move.busy} onclick={runAgain}>{t("follow.runAgain")}</button>
      {/if}
      {#if asking && plan.follows > 0}
        <Dialog title={t("follow.dialogTitle")} wide onclose={close}>
          <FollowSummary {status} {plan} />
          {#snippet actions()}
            <button onclick={close}>{t("common.notNow")}</button>
            <FollowButton {status} {plan} />
          {/snippet}
        </Dialog>
      {/if}
    {/snippet}
  </Fact>
{:else if resource.error}
  <Fact icon="warning" tone="caution" title={t("terms.follows")}>{resource.error}</Fact>
{/if}
