<!-- @component The failed items, grouped by cause. Nothing is shown when there are none. -->
<script lang="ts">
  import * as backend from "../../backend";
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import type { ProblemGroup } from "../../bindings/ProblemGroup";
  import Failure from "../../components/Failure.svelte";
  import { hasMoved, isFromFiles, isPulled } from "../../logic/status";
  import { t } from "../../messages";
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
      <h2>{t("terms.failed")}</h2>
      <!-- The copy of a deleted original has its own buttons, and the old account no longer has it. -->
      {#if groups.value.some(({ cause }) => cause !== "deleted_since")}
        <p class="soft small">
          {isPulled(status) ? t("review.retryLooks") : t("review.retryTries")}
          {t("review.skipLeaves")}
          {hasMoved(status) || isFromFiles(status) ? t("review.backupHasThem") : t("review.oldAccountHasThem")}
        </p>
      {/if}
    </div>
    <ul class="card rows">
      {#each groups.value as group (group.cause)}<ProblemRow {group} />{/each}
    </ul>
  </section>
{/if}
