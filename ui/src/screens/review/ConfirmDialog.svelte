<!-- @component Says what Confirm does, which is less than a nervous person fears. -->
<script lang="ts">
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Dialog from "../../components/Dialog.svelte";
  import Fact from "../../components/Fact.svelte";
  import { t } from "../../messages";

  const { status, onconfirm, onclose }: { status: MoveStatus; onconfirm: () => void; onclose: () => void } = $props();
</script>

<Dialog title={t("review.confirmTitle")} {onclose}>
  <ul class="stack">
    <Fact icon="check" tone="good" title={t("review.copiesStay")}>{t("review.copiesStayDetail")}</Fact>
    <Fact icon="shield" tone="good" title={t("review.oldStays")}>
      {t("review.oldStaysDetail")}
    </Fact>
    <Fact icon="follower" title={t("review.peopleNext")}>
      {t("review.peopleNextDetail")}
    </Fact>
    {#if status.counts.failed > 0}
      <Fact icon="warning" tone="caution" title={t("review.stillFailed", status.counts)}>
        {t("review.retryLater")}
      </Fact>
    {/if}
  </ul>

  {#snippet actions()}
    <button onclick={onclose}>{t("review.keepLooking")}</button>
    <button class="primary" onclick={onconfirm}>{t("common.keepCopies")}</button>
  {/snippet}
</Dialog>
