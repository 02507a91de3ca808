<!-- @component A list row that says what was copied, with the whole report a click away. -->
<script lang="ts">
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Dialog from "../../components/Dialog.svelte";
  import Fact from "../../components/Fact.svelte";
  import OutsideLink from "../../components/OutsideLink.svelte";
  import { arrived, isPulled, postsArrived } from "../../logic/status";
  import { t } from "../../messages";
  import Report from "../review/Report.svelte";

  const { status }: { status: MoveStatus } = $props();

  const posts = $derived(postsArrived(status));
  let showing = $state(false);

  function close() {
    showing = false;
  }
</script>

<Fact
  icon="post"
  tone="good"
  title={posts > 0 ? t("end.postsCopied", { count: posts }) : t("end.itemsCopied", { count: arrived(status.counts) })}
>
  {#if posts === 0}{t("end.postsInBackup")}
  {:else if isPulled(status)}{t("end.postsFetched")}
  {:else}{t("end.restCopied")}{/if}
  {#snippet action()}
    {#if status.destination?.url}<OutsideLink href={status.destination.url}>{t("end.seeProfile")}</OutsideLink>{/if}
    <button class="compact" onclick={() => (showing = true)}>{t("end.showItems")}</button>
    {#if showing}
      <Dialog title={t("common.sideBySide")} large onclose={close}>
        <Report {status} />
        {#snippet actions()}<button class="primary" onclick={close}>{t("common.close")}</button>{/snippet}
      </Dialog>
    {/if}
  {/snippet}
</Fact>
