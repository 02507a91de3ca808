<!-- @component A searchable list of posts, each ticked if it will be copied. -->
<script lang="ts">
  import type { Choices } from "../../bindings/Choices";
  import type { ItemView } from "../../bindings/ItemView";
  import type { Plan } from "../../bindings/Plan";
  import Notes from "../../components/Notes.svelte";
  import { isPickable, withPost } from "../../logic/picking";
  import { postsMoving } from "../../logic/plan";
  import { t } from "../../messages";
  import { ItemList } from "../../state/item-list.svelte";
  import { openMove } from "../../state/move";
  import TickList from "./TickList.svelte";

  interface Props {
    plan: Plan;
    choices: Choices;
    choose: (choices: Choices) => Promise<void>;
    onclose: () => void;
  }

  const { plan, choices, choose, onclose }: Props = $props();

  const list = new ItemList(openMove().id, { kind: "post" });

  async function tick(item: ItemView, copy: boolean) {
    await choose(withPost(choices, item, copy));
    await list.reload();
  }
</script>

<TickList
  title={t("plan.pickerTitle")}
  label={t("plan.copyPost")}
  summary={t("plan.willCopy", { count: postsMoving(plan) })}
  {list}
  isTicked={(item: ItemView) => item.outcome === "pending"}
  isFree={isPickable}
  ontick={tick}
  {onclose}
>
  {#snippet remark(item: ItemView)}
    {#if !isPickable(item)}<Notes notes={item.notes} />{/if}
  {/snippet}
</TickList>
