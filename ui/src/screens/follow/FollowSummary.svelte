<!-- @component What following will do, and how long it takes. -->
<script lang="ts">
  import type { FollowPlan } from "../../bindings/FollowPlan";
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Fact from "../../components/Fact.svelte";
  import Figures from "../../components/Figures.svelte";
  import { figuresOf } from "../../logic/follow";
  import { canCancel } from "../../logic/journey";
  import FasterWay from "./FasterWay.svelte";

  const { status, plan }: { status: MoveStatus; plan: FollowPlan } = $props();
</script>

<ul class="card rows" aria-label="Summary">
  <li><Figures figures={figuresOf(plan)} /></li>
  {#if plan.follows > 0}
    <Fact icon="follow" tone="caution" title="These people will be notified">
      Each sees that your new account follows them. Those who approve their followers get a request.
    </Fact>
  {/if}
  {#if plan.lists > 0}
    <Fact icon="list" title="Lists fill up as people accept">
      Someone can only be on a list once you follow them. You can run this again later to add the rest.
    </Fact>
  {/if}
  {#if canCancel(status)}
    <Fact icon="undo" tone="good" title="You can still go back">
      Your old account does not change, and “Cancel import” undoes this step too.
    </Fact>
  {/if}
</ul>
{#if plan.csv_import}<FasterWay csvImport={plan.csv_import} />{/if}
