<!-- @component The followers who have not come along, by server, and what can be done about them. -->
<script lang="ts">
  import type { MissingFollowers } from "../../bindings/MissingFollowers";
  import IconTile from "../../components/IconTile.svelte";
  import Pager from "../../components/Pager.svelte";
  import { counted } from "../../logic/format";
  import { clampPage } from "../../logic/paging";
  import Announcement from "../end/Announcement.svelte";

  const PAGE_SIZE = 5;

  const { missing, announcement }: { missing: MissingFollowers[]; announcement: string } = $props();

  let wanted = $state(0);
  /** The list shrinks as people arrive. */
  const page = $derived(clampPage(wanted, missing.length, PAGE_SIZE));
</script>

<section class="stack" aria-label="Not here yet">
  <div class="line">
    <h2 class="grow">Not here yet</h2>
    <Pager label="Servers" {page} pageSize={PAGE_SIZE} total={missing.length} onturn={(to: number) => (wanted = to)} />
  </div>
  <ul class="card rows">
    {#each missing.slice(page * PAGE_SIZE, (page + 1) * PAGE_SIZE) as { server, accounts, advice } (server)}
      <li class="line">
        <IconTile name="clock" />
        <div class="grow">
          <strong>{counted(accounts.length, "follower")} on <bdi>{server}</bdi></strong>
          <p class="soft small">{advice}</p>
          <details class="small">
            <summary>Show who</summary>
            <p>{accounts.join(", ")}</p>
          </details>
        </div>
      </li>
    {/each}
    <Announcement title="If some are still missing in a few days" text={announcement} />
  </ul>
</section>

<style>
  li {
    align-items: start;
  }
</style>
