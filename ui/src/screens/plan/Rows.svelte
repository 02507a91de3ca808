<!-- @component Every collection in the plan: those that move, are there already, are only saved, or were not read. -->
<script lang="ts">
  import type { PlanRow } from "../../bindings/PlanRow";
  import { isPresent, isUnread, moving } from "../../logic/plan";
  import { t } from "../../messages";
  import Row from "./Row.svelte";

  const { rows, backup }: { rows: PlanRow[]; backup: boolean } = $props();

  const groups = $derived([
    { title: t("plan.rowsMoving"), members: rows.filter((row) => moving(row) > 0) },
    { title: t("plan.rowsPresent"), members: rows.filter(isPresent) },
    {
      title: backup ? t("plan.rowsInBackup") : t("plan.rowsKept"),
      members: rows.filter((row) => moving(row) === 0 && !isPresent(row) && !isUnread(row)),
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
