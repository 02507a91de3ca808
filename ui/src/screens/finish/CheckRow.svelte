<!-- @component One line of the checklist: how it came out, and the way to put it right. -->
<script lang="ts">
  import type { Check } from "../../bindings/Check";
  import type { CheckState } from "../../bindings/CheckState";
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import CopyField from "../../components/CopyField.svelte";
  import type { IconName } from "../../components/icons";
  import IconTile from "../../components/IconTile.svelte";
  import { SUBJECTS } from "../../logic/checklist";
  import type { Tone } from "../../logic/words";
  import { t } from "../../messages";
  import RemedyButton from "./RemedyButton.svelte";

  const STATES: Record<CheckState, { label: string; icon: IconName; tone: Tone }> = {
    met: { label: t("finish.met"), icon: "check", tone: "good" },
    warning: { label: t("finish.warning"), icon: "info", tone: "neutral" },
    unknown: { label: t("finish.unknown"), icon: "question", tone: "caution" },
    unmet: { label: t("finish.unmet"), icon: "warning", tone: "caution" },
  };

  interface Props {
    status: MoveStatus;
    check: Check;
    busy: boolean;
    recheck: () => void;
    showProblems: () => void;
  }

  const { status, check, ...controls }: Props = $props();

  const { label, icon, tone } = $derived(STATES[check.state]);
</script>

<li class="line">
  <IconTile name={icon} {tone} />
  <div class="grow">
    <p class="cluster"><strong>{SUBJECTS[check.code]}</strong> <span class="badge {tone}">{label}</span></p>
    <p class="soft small">{check.message}</p>
    {#if check.code === "alias" && check.remedy?.action === "open_page" && status.source.handle !== null}
      <div class="handle"><CopyField value="@{status.source.handle}" label={t("common.oldAddress")} /></div>
    {/if}
  </div>
  {#if check.remedy}<RemedyButton {status} remedy={check.remedy} {...controls} />{/if}
</li>

<style>
  li {
    padding-block: 7px;
  }

  .badge {
    padding-block: 0;
    font-size: 12px;
  }

  .handle {
    max-width: 440px;
    margin-top: 6px;
  }
</style>
