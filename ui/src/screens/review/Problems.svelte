<!-- @component The failed items, grouped by cause. Nothing is shown when there are none. -->
<script lang="ts">
  import * as backend from "../../backend";
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import type { ProblemGroup } from "../../bindings/ProblemGroup";
  import Failure from "../../components/Failure.svelte";
  import { hasMoved, isFromFiles, isPulled } from "../../logic/journey";
  import { Resource } from "../../state/resource.svelte";
  import ProblemRow from "./ProblemRow.svelte";

  const { status }: { status: MoveStatus } = $props();

  const groups = new Resource<ProblemGroup[]>();

  $effect(() => void groups.load(backend.problems(status.id)));
</script>

<Failure message={groups.error} />
{#if groups.value?.length}
  <section class="stack">
    <div>
      <h2>Needs a look</h2>
      <p class="soft small">
        {isPulled(status) ? "Retry only looks for these again." : "Retry tries these again."} Skip leaves them as they are.
        {hasMoved(status) || isFromFiles(status) ? "Your backup" : "Your old account"} still has them.
      </p>
    </div>
    <ul class="card rows">
      {#each groups.value as group (group.cause)}<ProblemRow {group} />{/each}
    </ul>
  </section>
{/if}
