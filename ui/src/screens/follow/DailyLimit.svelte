<!-- @component Offers the faster way while following is held up, if the new server has one. -->
<script lang="ts">
  import * as backend from "../../backend";
  import Failure from "../../components/Failure.svelte";
  import { explain } from "../../logic/problem";
  import { openMove } from "../../state/move";
  import FasterWay from "./FasterWay.svelte";

  const plan = backend.followPlan(openMove().id);
</script>

{#await plan then { csv_import }}
  {#if csv_import}<FasterWay csvImport={csv_import} />{/if}
{:catch error}
  <Failure message={explain(error)} />
{/await}
