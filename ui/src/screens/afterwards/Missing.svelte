<!-- @component The followers who have not come along, by server, and what can be done about them. -->
<script lang="ts">
  import type { MissingFollowers } from "../../bindings/MissingFollowers";
  import IconTile from "../../components/IconTile.svelte";
  import Pager from "../../components/Pager.svelte";
  import { seriesOf } from "../../logic/format";
  import { clampPage } from "../../logic/paging";
  import { t } from "../../messages";
  import Announcement from "../end/Announcement.svelte";

  const PAGE_SIZE = 5;

  const { missing, announcement }: { missing: MissingFollowers[]; announcement: string } = $props();

  let wanted = $state(0);
  /** The list shrinks as people arrive. */
  const page = $derived(clampPage(wanted, missing.length, PAGE_SIZE));
</script>

<section class="stack" aria-label={t("afterwards.missing")}>
  <div class="line">
    <h2 class="grow">{t("afterwards.missing")}</h2>
    <Pager
      label={t("afterwards.servers")}
      {page}
      pageSize={PAGE_SIZE}
      total={missing.length}
      onturn={(to: number) => (wanted = to)}
    />
  </div>
  <ul class="card rows">
    {#each missing.slice(page * PAGE_SIZE, (page + 1) * PAGE_SIZE) as { server, accounts, advice } (server)}
      <li class="line">
        <IconTile name="clock" />
        <div class="grow">
          <strong>{t("afterwards.onServer", { count: accounts.length, server })}</strong>
          <p class="soft small">{advice}</p>
          <details class="small">
            <summary>{t("afterwards.showWho")}</summary>
            <p>{seriesOf(accounts)}</p>
          </details>
        </div>
      </li>
    {/each}
    <Announcement title={t("afterwards.announceToMissing")} text={announcement} />
  </ul>
</section>

<style>
  li {
    align-items: start;
  }
</style>
