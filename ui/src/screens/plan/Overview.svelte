<!-- @component The plan at a glance: from where to where, how much, and for how long. -->
<script lang="ts">
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import type { Plan } from "../../bindings/Plan";
  import Figures from "../../components/Figures.svelte";
  import Route from "../../components/Route.svelte";
  import { capitalised, duration, number, size } from "../../logic/format";
  import { postsMoving } from "../../logic/plan";

  const { status, plan }: { status: MoveStatus; plan: Plan } = $props();

  const POST_LABELS = { backdated: "Posts to copy, with their dates", as_new: "Posts to publish again" };

  const posts = $derived(plan.rows.find(({ kind }) => kind === "post")?.count ?? 0);
  const estimated = $derived(plan.rows.some((row) => row.bytes_estimated));
  const figures = $derived([
    plan.posting
      ? { label: POST_LABELS[plan.posting], value: `${number(postsMoving(plan))} of ${number(posts)}` }
      : { label: "Posts to save", value: number(posts) },
    { label: "Time it will take", value: capitalised(duration(plan.seconds)) },
    { label: "Space on this computer", value: `${estimated ? "About " : ""}${size(plan.bytes)}` },
  ]);
</script>

<section class="card rows" aria-label="Summary">
  <div><Route {status} /></div>
  <div><Figures {figures} /></div>
</section>
