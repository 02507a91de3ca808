<!-- @component The plan at a glance: from where to where, how much, and for how long. -->
<script lang="ts">
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import type { Plan } from "../../bindings/Plan";
  import Figures from "../../components/Figures.svelte";
  import Route from "../../components/Route.svelte";
  import { duration, size } from "../../logic/format";
  import { postsFigure } from "../../logic/plan";
  import { t } from "../../messages";
  import PostYears from "../PostYears.svelte";

  const { status, plan }: { status: MoveStatus; plan: Plan } = $props();

  const estimated = $derived(plan.rows.some((row) => row.bytes_estimated));
  const figures = $derived([
    postsFigure(plan),
    {
      label: plan.posting === "pulled" ? t("plan.backupTime") : t("common.timeItTakes"),
      value: duration(plan.seconds),
    },
    {
      label: t("plan.space"),
      value: estimated ? t("plan.spaceEstimate", { size: size(plan.bytes) }) : size(plan.bytes),
    },
  ]);
</script>

<section class="card rows" aria-label={t("common.summary")}>
  <div><Route {status} /></div>
  <div class="stack">
    <Figures {figures} />
    {#if plan.first_minute_posts !== null}
      <p class="soft small">
        {t("plan.firstMinute", { count: plan.first_minute_posts })}
      </p>
    {/if}
  </div>
  <PostYears {status} />
</section>
