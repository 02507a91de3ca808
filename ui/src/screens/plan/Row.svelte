<!-- @component One collection in the plan: how much there is, what happens to it, and why. -->
<script lang="ts">
  import type { PlanRow } from "../../bindings/PlanRow";
  import IconTile from "../../components/IconTile.svelte";
  import { firstFew, number } from "../../logic/format";
  import { countOf, fateOf, isUnread, moving, sizeOf } from "../../logic/plan";
  import { KINDS } from "../../logic/words";
  import { t } from "../../messages";

  const { row }: { row: PlanRow } = $props();

  /** One reason that covers the whole row needs no unfolding. */
  const onlyReason = $derived(row.reasons.length === 1 ? row.reasons.find(({ count }) => count === row.count) : null);
  const tone = $derived(row.failed > 0 || row.unavailable ? "caution" : moving(row) > 0 ? "good" : "neutral");
</script>

<li>
  <IconTile name={row.kind} {tone} />
  <div class="grow">
    <h3>{KINDS[row.kind]}</h3>
    {#if row.first_names.length > 0}<p class="small">{firstFew(row.first_names, row.count)}</p>{/if}
    {#if onlyReason}
      <p class="soft small">
        {moving(row) > 0
          ? t("plan.fateAndReason", { fate: fateOf(row), reason: onlyReason.message })
          : onlyReason.message}
      </p>
    {:else if row.reasons.length > 0}
      <details class="small">
        <summary><span class="soft">{fateOf(row)}</span> <span class="why">{t("plan.why")}</span></summary>
        <dl>
          {#each row.reasons as reason (reason.code)}
            <dt>{number(reason.count)}</dt>
            <dd class="soft">{reason.message}</dd>
          {/each}
        </dl>
      </details>
    {:else if !isUnread(row)}
      <p class="soft small">{fateOf(row)}</p>
    {/if}
    {#if row.unavailable}<p class="unavailable small">{row.unavailable}</p>{/if}
  </div>
  <div class="amount">
    <strong>{countOf(row)}</strong>
    {#if !isUnread(row)}<p class="soft small">{sizeOf(row)}</p>{/if}
  </div>
</li>

<style>
  li {
    display: flex;
    gap: 12px;
    padding-block: 10px;
  }

  li > :global(:first-child) {
    margin-top: 3px;
  }

  summary {
    display: block;
    width: fit-content;
  }

  summary::-webkit-details-marker {
    display: none;
  }

  .why {
    margin-inline-start: 4px;
    color: var(--accent);
    font-weight: 500;
  }

  dl {
    display: grid;
    grid-template-columns: max-content 1fr;
    gap: 4px 10px;
    margin: 8px 0 4px;
  }

  dt {
    font-weight: 600;
  }

  dt,
  .amount {
    font-variant-numeric: tabular-nums;
    text-align: end;
    white-space: nowrap;
  }

  .unavailable {
    color: var(--caution);
  }
</style>
