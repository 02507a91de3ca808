<!-- @component The plan at a glance: from where to where, how much, and for how long. -->
<script lang="ts">
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import type { Plan } from "../../bindings/Plan";
  import Figures from "../../components/Figures.svelte";
  import Route from "../../components/Route.svelte";
  import { capitalised, counted, duration, size } from "../../logic/format";
  import { postsFigure } from "../../logic/plan";

  const { status, plan }: { status: MoveStatus; plan: Plan } = $props();

  const estimated = $derived(plan.rows.some((row) => row.bytes_estimated));
  const figures = $derived([
    postsFigure(plan),
    {
      label: plan.posting === "pulled" ? "Time the backup will take" : "Time it will take",
      value: capitalised(duration(plan.seconds)),
    },
    { label: "Space on this computer", value: `${estimated ? "About " : ""}${size(plan.bytes)}` },
  ]);
</script>

<section class="card rows" aria-label="Summary">
  <div><Route {status} /></div>
  <div class="stack">
    <Figures {figures} />
    {#if plan.first_minute_posts !== null}
      <p class="soft small">
        Your newest {counted(plan.first_minute_posts, "post")} should arrive in the first minute. After that, your new server’s
        limits set the pace.
      </p>
    {/if}
  </div>
</section>
