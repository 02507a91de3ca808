<!-- @component The first step that other people notice, so it has a confirmation of its own. -->
<script lang="ts">
  import * as backend from "../../backend";
  import type { FollowPlan } from "../../bindings/FollowPlan";
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Failure from "../../components/Failure.svelte";
  import Screen from "../../components/Screen.svelte";
  import { hasWork } from "../../logic/follow";
  import { positionOf } from "../../logic/journey";
  import { t } from "../../messages";
  import { openMove } from "../../state/move";
  import { Resource } from "../../state/resource.svelte";
  import Attention from "../Attention.svelte";
  import CancelImport from "../CancelImport.svelte";
  import Copied from "../end/Copied.svelte";
  import Problems from "../review/Problems.svelte";
  import FollowButton from "./FollowButton.svelte";
  import FollowSummary from "./FollowSummary.svelte";

  const { status }: { status: MoveStatus } = $props();

  const move = openMove();
  const plan = new Resource<FollowPlan>();
  const isEmpty = $derived(plan.value !== undefined && !hasWork(plan.value));

  $effect(() => void plan.load(backend.followPlan(status.id)));

  function passOver() {
    move.act(backend.skipFollowing);
  }
</script>

<Screen
  position={positionOf(status)}
  title={isEmpty ? t("follow.emptyTitle") : t("follow.title")}
  lead={isEmpty ? t("follow.emptyLead") : t("follow.lead")}
>
  <Attention {status} />
  <Failure message={plan.error} />
  {#if plan.value && !isEmpty}<FollowSummary {status} plan={plan.value} />{/if}
  <ul class="card rows"><Copied {status} /></ul>
  <Problems {status} />

  {#snippet aside()}
    <CancelImport {status} />
  {/snippet}
  {#snippet actions()}
    <button class={{ primary: isEmpty }} disabled={move.busy} onclick={passOver}>
      {isEmpty ? t("common.continue") : t("common.notNow")}
    </button>
    {#if plan.value && !isEmpty}<FollowButton {status} plan={plan.value} />{/if}
  {/snippet}
</Screen>
