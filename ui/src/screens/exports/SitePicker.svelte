<!-- @component Leaves single posts out of the website. -->
<script lang="ts">
  import type { Choices } from "../../bindings/Choices";
  import type { ItemView } from "../../bindings/ItemView";
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Failure from "../../components/Failure.svelte";
  import Option from "../../components/Option.svelte";
  import { isForSite, isOnSite, withSitePost } from "../../logic/exports";
  import { isBackup } from "../../logic/status";
  import { t } from "../../messages";
  import { ItemList } from "../../state/item-list.svelte";
  import { openMove } from "../../state/move";
  import type { PlanEditor } from "../../state/plan-editor.svelte";
  import EyeOption from "../plan/EyeOption.svelte";
  import TickList from "../plan/TickList.svelte";

  const { status, editor, onclose }: { status: MoveStatus; editor: PlanEditor; onclose: () => void } = $props();

  const list = new ItemList(openMove().id, { kind: "post" });
  const { choices } = $derived(editor);
  const onlyInFiles = $derived(editor.plan.value?.only_in_files ?? 0);
  const eyePosts = $derived(editor.plan.value?.eye_posts ?? 0);

  function tick(item: ItemView, show: boolean) {
    if (choices) void editor.choose(withSitePost(choices, item, show));
  }
</script>

<TickList
  title={t("exports.pickerTitle")}
  label={t("exports.showPost")}
  summary={t("common.postsLeftOut", { count: choices?.leave_out.length ?? 0 })}
  {list}
  isTicked={(item: ItemView) => choices !== undefined && isOnSite(choices, item)}
  isFree={(item: ItemView) => choices !== undefined && isForSite(item)}
  ontick={tick}
  {onclose}
>
  <p class="soft small">
    {#if isBackup(status)}
      {t("exports.untickedInBackup")}
    {:else}
      {t("exports.untickedNotCopied")}
    {/if}
    {t("exports.unlistedOnRequest")}
  </p>
  {#if choices && onlyInFiles > 0}
    <Option
      label={t("exports.includeOnlyInFiles", { count: onlyInFiles })}
      hint={t("exports.onlyInFilesHint")}
      checked={choices.only_in_files}
      onchange={(on: boolean) => void editor.choose({ ...choices, only_in_files: on })}
    />
  {/if}
  {#if choices && eyePosts > 0}
    <EyeOption count={eyePosts} {choices} choose={(chosen: Choices) => editor.choose(chosen)} />
  {/if}
  <Failure message={editor.plan.error} />
  {#snippet remark(item: ItemView)}
    {#if !isForSite(item)}<p class="soft small">{t("exports.privatePost")}</p>{/if}
  {/snippet}
</TickList>
