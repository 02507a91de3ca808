<!-- @component One of the person's files: what it is read as, and the first names in it. -->
<script lang="ts">
  import type { Snippet } from "svelte";

  import type { FileRow } from "../bindings/FileRow";
  import type { ListKind } from "../bindings/ListKind";
  import { isUnanswered } from "../logic/files";
  import { firstFew } from "../logic/format";
  import { t } from "../messages";
  import type { IconName } from "./icons";
  import IconTile from "./IconTile.svelte";

  const ICONS: Record<ListKind, IconName> = {
    follows: "follow",
    blocks: "block",
    mutes: "mute",
    followers: "follower",
    domain_blocks: "domain_block",
    lists: "list",
    bookmarks: "bookmark",
    favourites: "favourite",
    ignore: "minus",
  };

  const { row, action, children }: { row: FileRow; action?: Snippet; children?: Snippet } = $props();

  const open = $derived(isUnanswered(row));
  const icon = $derived(row.kind ? ICONS[row.kind] : open ? "question" : "archive");
</script>

<div class="file">
  <IconTile name={icon} tone={open ? "caution" : row.kind === "ignore" ? "neutral" : "good"} />
  <div class="grow">
    <div class="head">
      <div class="grow">
        <h3 title={row.key}><bdi>{row.name}</bdi></h3>
        <p class="small">
          {row.count === null ? row.holds : t("common.fileEntries", { holds: row.holds, count: row.count })}
        </p>
      </div>
      {@render action?.()}
    </div>
    {#if row.first_names.length > 0}<p class="soft small">{firstFew(row.first_names, row.count ?? 0)}</p>{/if}
    {#each row.remarks as remark, index (index)}<p class="soft small">{remark}</p>{/each}
    {@render children?.()}
  </div>
</div>

<style>
  .file,
  .head {
    display: flex;
    align-items: flex-start;
    gap: 12px;
  }

  .file > :global(:first-child) {
    margin-top: 3px;
  }
</style>
