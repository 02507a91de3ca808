<!-- @component The chart of a move's posts, kept up to date. Nothing is shown when there are none. -->
<script lang="ts">
  import * as backend from "../backend";
  import type { MoveStatus } from "../bindings/MoveStatus";
  import type { YearCounts } from "../bindings/YearCounts";
  import YearChart from "../components/YearChart.svelte";
  import { countsOf, isBackup } from "../logic/status";
  import { runsOf } from "../logic/years";
  import { Resource } from "../state/resource.svelte";
  import { whenever } from "../state/whenever.svelte";

  const { status }: { status: MoveStatus } = $props();

  /** A failure is not shown: the screen's own figures say all that the chart would. */
  const years = new Resource<YearCounts[]>();
  const runs = $derived(runsOf(years.value ?? []));
  const posts = $derived(countsOf(status, "post"));
  /** Its room is kept while it loads, so that what is below does not jump. */
  const awaited = $derived(years.value === undefined && !years.error && Boolean(posts?.total));
  /** Not the status itself, which is new twice a second even while a move waits. */
  const revision = $derived(JSON.stringify(posts));

  whenever(
    () => revision,
    () => void years.load(backend.postYears(status.id)),
  );
</script>

{#if awaited || runs.length > 0}<YearChart {runs} plain={isBackup(status)} />{/if}
