<!-- @component The last word before posts are published again on a server that cannot keep their dates. -->
<script lang="ts">
  import Dialog from "../../components/Dialog.svelte";
  import { t } from "../../messages";

  const { count, onstart, onclose }: { count: number; onstart: () => void; onclose: () => void } = $props();
</script>

<Dialog title={t("plan.republishTitle", { count })} {onclose}>
  <p>
    {t("plan.republishDates")}
  </p>
  <p>{t("plan.republishReach")}</p>

  {#snippet actions()}
    <button onclick={onclose}>{t("plan.backToPlan")}</button>
    <button class="primary" onclick={onstart}>{t("plan.republish", { count })}</button>
  {/snippet}
</Dialog>
