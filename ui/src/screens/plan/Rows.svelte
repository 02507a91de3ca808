<!-- @component Every collection in the plan: first those that move, then those only saved, then those not read. -->
<script lang="ts">
  import type { PlanRow } from "../../bindings/PlanRow";
  import { isUnread, moving } from "../../logic/plan";
  import { t } from "../../messages";
  import Row from "./Row.svelte";

  const { rows, backup }: { rows: PlanRow[]; backup: boolean } = $props();

  const groups = $derived([
    { title: t("plan.rowsMoving"), members: rows.filter((row) => moving(row) > 0) },
    {
      title: backup ? t("plan.rowsInBackup") : t("plan.rowsKept"),
      members: rows.filter((row) => moving(row) === 0 && !isUnread(row)),
    },
    { title: t("plan.unreadable"), members: rows.filter(isUnread) },
  ]);
</script>

{#each groups as { title, members } (title)}
  {#if members.length > 0}
    <section class="stack">
      <h2>{title}</h2>
      <ul class="card rows">
        {#each members as row (row.kind)}<Row {row} />{/each}
      </ul>
    </section>
  {/if}
{/each}
