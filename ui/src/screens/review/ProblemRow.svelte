<!-- @component One cause of failure, with its items a click away. -->
<script lang="ts">
  import type { ProblemGroup } from "../../bindings/ProblemGroup";
  import Dialog from "../../components/Dialog.svelte";
  import IconTile from "../../components/IconTile.svelte";
  import { t } from "../../messages";
  import { ItemList } from "../../state/item-list.svelte";
  import { openMove } from "../../state/move";
  import Items from "./Items.svelte";
  import RetryOrSkip from "./RetryOrSkip.svelte";

  const { group }: { group: ProblemGroup } = $props();

  const move = openMove();
  let list = $state.raw<ItemList>();

  function show() {
    list = new ItemList(move.id, { outcome: "failed", cause: group.cause });
  }

  function close() {
    list = undefined;
  }
</script>

<li class="line">
  <IconTile name="warning" tone="caution" />
  <div class="grow">
    <p>{group.message}</p>
    <button class="link small" onclick={show}>{t("review.showItems", group)}</button>
  </div>
  <RetryOrSkip selection={{ by: "cause", value: group.cause }} cause={group.cause} count={group.count} />

  {#if list}
    <Dialog title={t("terms.failed")} large onclose={close}>
      <Items {list} revision={group} />
      {#snippet actions()}<button class="primary" onclick={close}>{t("common.close")}</button>{/snippet}
    </Dialog>
  {/if}
</li>
