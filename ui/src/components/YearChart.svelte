<!-- @component A bar of posts for each year. Screen readers are given the same figures as a table. -->
<script lang="ts">
  import { number, year } from "../logic/format";
  import { SHARES, sharesIn, type Bar, type Share } from "../logic/years";
  import { t } from "../messages";

  const LABELS: Record<Share, string> = {
    arrived: t("years.arrived"),
    failed: t("terms.failed"),
    pending: t("years.pending"),
    kept: t("years.kept"),
  };

  /** In a backup every post has the same fate, so `plain` bars are not divided. */
  const { runs, plain }: { runs: Bar[][]; plain: boolean } = $props();

  const bars = $derived(runs.flat());
  const tallest = $derived(Math.max(...bars.map(({ total }) => total)));
  const shown = $derived(plain ? [] : sharesIn(bars));
</script>

<figure class="stack">
  <figcaption class="cluster small">
    <strong>{t("years.title")}</strong>
    {#each shown as share (share)}
      <span class="key soft" aria-hidden="true"><span class={share}></span>{LABELS[share]}</span>
    {/each}
  </figcaption>

  <div class="bars" aria-hidden="true">
    {#each runs as run, index (index)}
      {#if index > 0}<div class="break"></div>{/if}
      {#each run as bar (bar.year)}
        <div class="year">
          <span class="figure">{bar.total > 0 ? number(bar.total) : ""}</span>
          <div class={["bar", { arrived: plain, empty: bar.total === 0 }]} style:--height={bar.total / tallest}>
            {#each plain ? [] : SHARES as share (share)}
              <span class={share} style:flex-grow={bar.shares[share]}></span>
            {/each}
          </div>
          <span class="label"><span>{year(bar.year)}</span></span>
        </div>
      {/each}
    {/each}
  </div>

  <div class="spoken">
    <table>
      <thead>
        <tr>
          <th scope="col">{t("years.year")}</th>
          <th scope="col">{t("terms.posts")}</th>
          {#each shown as share (share)}<th scope="col">{LABELS[share]}</th>{/each}
        </tr>
      </thead>
      <tbody>
        {#each bars as bar (bar.year)}
          <tr>
            <th scope="row">{year(bar.year)}</th>
            <td>{number(bar.total)}</td>
            {#each shown as share (share)}<td>{number(bar.shares[share])}</td>{/each}
          </tr>
        {/each}
      </tbody>
    </table>
  </div>
</figure>

<style>
  figure {
    --tallest: clamp(44px, 9vh, 84px);
    position: relative;
    gap: 6px;
  }

  figcaption {
    gap: 2px 14px;
  }

  strong {
    margin-inline-end: auto;
  }

  .key {
    display: flex;
    align-items: center;
    gap: 5px;
  }

  .key span {
    width: 10px;
    height: 10px;
    border-radius: 3px;
  }

  .bars {
    display: flex;
    align-items: end;
    justify-content: center;
    height: calc(var(--tallest) + 39px);
    color: var(--ink-soft);
    font-size: 11.5px;
    font-variant-numeric: tabular-nums;
    text-align: center;
    white-space: nowrap;
  }

  .year {
    container-type: inline-size;
    flex: 0 1 110px;
    min-width: 0;
  }

  .break {
    flex: 0 1 36px;
    margin-bottom: 20px;
    border-top: 2px dotted var(--line-strong);
  }

  .bar {
    display: flex;
    flex-direction: column-reverse;
    width: 72%;
    height: max(4px, var(--height) * var(--tallest));
    margin: 0 auto;
    overflow: hidden;
    border-radius: 4px 4px 0 0;
  }

  .bar.empty {
    height: 0;
  }

  .bar span {
    transition: flex-grow 500ms linear;
  }

  .label {
    display: flex;
    justify-content: center;
    height: 21px;
    padding-top: 3px;
    border-top: 1px solid var(--line-strong);
  }

  .arrived {
    background: var(--accent);
  }

  .failed {
    background: var(--caution);
  }

  .pending {
    background: var(--accent-faint);
  }

  /* Hatched, so that it is not told from the others by colour alone. */
  .kept {
    background: repeating-linear-gradient(135deg, var(--line-strong) 0 1.5px, var(--sunken) 1.5px 4px);
  }

  /* Narrow bars have room for no figure, and for only some of the years. */
  @container (width < 40px) {
    .figure,
    .year:not(:nth-child(3n + 1)) .label span {
      display: none;
    }
  }
</style>
