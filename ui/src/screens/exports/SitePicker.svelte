<!-- @component Leaves single posts out of the website. -->
<script lang="ts">
  import type { ItemView } from "../../bindings/ItemView";
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Failure from "../../components/Failure.svelte";
  import Option from "../../components/Option.svelte";
  import { isForSite, isOnSite, withSitePost } from "../../logic/exports";
  import { counted } from "../../logic/format";
  import { isBackup } from "../../logic/journey";
  import { ItemList } from "../../state/item-list.svelte";
  import { openMove } from "../../state/move";
  import type { PlanEditor } from "../../state/plan-editor.svelte";
  import TickList from "../plan/TickList.svelte";

  const { status, editor, onclose }: { status: MoveStatus; editor: PlanEditor; onclose: () => void } = $props();

  const list = new ItemList(openMove().id, { kind: "post" });
  const { choices } = $derived(editor);
  const onlyInFiles = $derived(editor.plan.value?.only_in_files ?? 0);

  function tick(item: ItemView, show: boolean) {
    if (choices) void editor.choose(withSitePost(choices, item, show));
  }
</script>

<TickList
  title="Untick the posts to keep off your website"
  label="Show this post"
  summary="{counted(choices?.leave_out.length ?? 0, 'post')} left out."
  {list}
  isTicked={(item: ItemView) => choices !== undefined && isOnSite(choices, item)}
  isFree={(item: ItemView) => choices !== undefined && isForSite(item)}
  ontick={tick}
  {onclose}
>
  <p class="soft small">
    {#if isBackup(status)}
      Posts that you untick stay in your backup.
    {:else}
      A post that you untick is also left out of any copying still to come, until you tick it again.
    {/if}
    Unlisted posts are shown only if you ask for them.
  </p>
  {#if choices && onlyInFiles > 0}
    <Option
      label="Include the {counted(onlyInFiles, 'post')} that only my files have"
      hint="Your old account no longer has them. Untick this to keep them all off, whatever is ticked below."
      checked={choices.only_in_files}
      onchange={(on: boolean) => void editor.choose({ ...choices, only_in_files: on })}
    />
  {/if}
  <Failure message={editor.plan.error} />
  {#snippet remark(item: ItemView)}
    {#if !isForSite(item)}<p class="soft small">This post is private, so it is never on the website.</p>{/if}
  {/snippet}
</TickList>
