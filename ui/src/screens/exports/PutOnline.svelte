<!-- @component What to do with a website once it is made: look at it, put it online, and link to it. -->
<script lang="ts">
  import * as backend from "../../backend";
  import type { Exported } from "../../bindings/Exported";
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import type { SitePlan } from "../../bindings/SitePlan";
  import Dialog from "../../components/Dialog.svelte";
  import Failure from "../../components/Failure.svelte";
  import Icon from "../../components/Icon.svelte";
  import Instruction from "../../components/Instruction.svelte";
  import { isBackup } from "../../logic/status";
  import { t } from "../../messages";
  import { Action } from "../../state/action.svelte";
  import Outcome from "./Outcome.svelte";
  import SiteLink from "./SiteLink.svelte";

  interface Props {
    status: MoveStatus;
    /** Absent for someone who made it earlier, and has come back to link it. */
    exported: Exported | null;
    site: SitePlan;
    onlinked: () => Promise<void>;
    onclose: () => void;
  }

  const { status, exported, site, onlinked, onclose }: Props = $props();

  const opening = new Action();

  function open() {
    opening.run(() => backend.openSite(status.id));
  }

  function show() {
    opening.run(() => backend.showExport(status.id, "site"));
  }
</script>

<Dialog title={exported ? t("exports.siteReady") : t("exports.linkTitle")} wide {onclose}>
  {#if exported}
    <Outcome {status} {exported} />
    <ol class="stack">
      <Instruction title={t("exports.lookStep")}>
        <div class="cluster">
          <button class="compact" onclick={open}>{t("exports.openSite")}<Icon name="outside" size={14} /></button>
          <button class="compact" onclick={show}><Icon name="folder" size={16} />{t("common.showFolder")}</button>
        </div>
        <Failure message={opening.error} />
      </Instruction>
      <Instruction title={t("exports.uploadStep")}>
        <p class="soft small">
          {t("exports.uploadHint")}
        </p>
      </Instruction>
      {#if site.can_link || site.link !== null}
        <Instruction title={t("exports.linkFromProfile")}><SiteLink {status} {site} {onlinked} /></Instruction>
      {:else}
        <Instruction title={t("exports.tellStep")}>
          <p class="soft small">
            {t("exports.tellHint")}
            {#if !isBackup(status) && status.stage === "planned"}{t("exports.linkLater")}{/if}
          </p>
        </Instruction>
      {/if}
    </ol>
  {:else}
    <SiteLink {status} {site} {onlinked} />
  {/if}

  {#snippet actions()}<button class="primary" onclick={onclose}>{t("common.done")}</button>{/snippet}
</Dialog>

<style>
  ol {
    gap: 14px;
    margin-top: 6px;
  }
</style>
