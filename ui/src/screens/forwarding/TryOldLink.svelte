<!-- @component A link to one old post, so that the person can see forwarding work. -->
<script lang="ts">
  import OutsideLink from "../../components/OutsideLink.svelte";
  import { t } from "../../messages";
  import { ItemList } from "../../state/item-list.svelte";
  import { openMove } from "../../state/move";

  const copies = new ItemList(openMove().id, { kind: "post", outcome: "copied" });
  const post = $derived(copies.result.value?.items.find(({ old }) => old?.visibility === "public"));

  void copies.reload();
</script>

{#if post}<OutsideLink href={post.source_id}>{t("forwarding.tryLink")}</OutsideLink>{/if}
