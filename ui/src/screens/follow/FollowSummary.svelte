<!-- @component What following will do, and how long it takes. -->
<script lang="ts">
  import type { FollowPlan } from "../../bindings/FollowPlan";
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Fact from "../../components/Fact.svelte";
  import Figures from "../../components/Figures.svelte";
  import { figuresOf } from "../../logic/follow";
  import { canCancel } from "../../logic/status";
  import { t } from "../../messages";
  import FasterWay from "./FasterWay.svelte";

  const { status, plan }: { status: MoveStatus; plan: FollowPlan } = $props();
</script>

<ul class="card rows" aria-label={t("common.summary")}>
  <li><Figures figures={figuresOf(plan)} /></li>
  {#if plan.follows > 0}
    <Fact icon="follow" tone="caution" title={t("follow.notified")}>
      {t("follow.notifiedDetail")}
    </Fact>
  {/if}
  {#if plan.lists > 0}
    <Fact icon="list" title={t("follow.listsFill")}>
      {t("follow.listsFillDetail")}
    </Fact>
  {/if}
  {#if canCancel(status)}
    <Fact icon="undo" tone="good" title={t("follow.reversible")}>
      {t("follow.reversibleDetail")}
    </Fact>
  {/if}
</ul>
{#if plan.csv_import}<FasterWay csvImport={plan.csv_import} />{/if}
