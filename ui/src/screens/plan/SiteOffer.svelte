<!-- @component Where posts get no dated copy on a new account, says that a website can keep them online. -->
<script lang="ts">
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Callout from "../../components/Callout.svelte";
  import { isBackup } from "../../logic/status";
  import { t } from "../../messages";
  import type { PlanEditor } from "../../state/plan-editor.svelte";
  import SitePicker from "../exports/SitePicker.svelte";

  const { status, editor }: { status: MoveStatus; editor: PlanEditor } = $props();

  const leftOut = $derived(editor.choices?.leave_out.length ?? 0);
  let picking = $state(false);
</script>

<Callout tone="good" icon="globe">
  {#if isBackup(status)}
    <p>{t("plan.siteAfterBackup")}</p>
    <div class="cluster">
      <button class="compact" onclick={() => (picking = true)}>{t("plan.siteLeaveOut")}</button>
      {#if leftOut > 0}<span class="soft small">{t("common.postsLeftOut", { count: leftOut })}</span>{/if}
    </div>
  {:else}
    <p>
      <strong>{t("plan.siteOffer")}</strong>
      {t("plan.siteOfferDetail")}
    </p>
  {/if}
</Callout>
{#if picking}<SitePicker {status} {editor} onclose={() => (picking = false)} />{/if}
