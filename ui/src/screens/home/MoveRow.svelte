<!-- @component One move on the Home screen: whose it is, where it stands, and the way back into it. -->
<script lang="ts">
  import * as backend from "../../backend";
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Avatar from "../../components/Avatar.svelte";
  import Icon from "../../components/Icon.svelte";
  import PartyName from "../../components/PartyName.svelte";
  import ProgressBar from "../../components/ProgressBar.svelte";
  import Rich from "../../components/Rich.svelte";
  import { date, percent } from "../../logic/format";
  import { isPaused, summaryOf } from "../../logic/journey";
  import { isRead } from "../../logic/status";
  import { rich, t } from "../../messages";
  import { inBackground } from "../../state/notices.svelte";
  import { goTo } from "../../state/place.svelte";

  const { status, primary, ondelete }: { status: MoveStatus; primary: boolean; ondelete: () => void } = $props();
  /** Every row has the same buttons, so each names its move for screen readers. */
  const title = $props.id();

  const { id, source, destination, progress } = $derived(status);
  const summary = $derived(summaryOf(status));

  const deleteLabel = $derived(destination ? t("deletion.open") : t("deletion.openBackup"));

  function open() {
    if (isPaused(status)) inBackground(backend.start(id, "resume"));
    goTo({ at: "move", id });
  }

  function browse() {
    goTo({ at: "browse", id });
  }
</script>

{#snippet name()}<bdi>{source.name}</bdi>{/snippet}
{#snippet account()}<PartyName party={source} unnamed={t("home.unnamedSource")} />{/snippet}

<li class="line">
  <Avatar src={source.avatar && backend.pictureUrl(id, source.avatar)} name={source.name || source.handle} />
  <div class="grow stack">
    <strong id={title}>
      {#if destination && status.practice}
        <Rich parts={rich("home.practiceRoute", { name, from: source.software, to: destination.software })} />
      {:else if destination}
        <PartyName party={source} /> <span class="directed">→</span> <PartyName party={destination} />
      {:else}
        <Rich parts={rich("home.backupOf", { account })} />
      {/if}
    </strong>
    <p class="cluster">
      {#if status.practice}<span class="badge practice">{t("common.practice")}</span>{/if}
      <span class="badge {summary.tone}">{summary.text}</span>
      <span class="soft small">{t("home.begun", { date: date(status.created) })}</span>
    </p>
    {#each status.notices as { message } (message)}<p class="soft small">{message}</p>{/each}
    {#if status.activity && progress.total !== null}
      <ProgressBar label={summary.text} percent={percent(progress.done, progress.total)} active={!status.wait} />
    {/if}
  </div>
  <div class="line buttons">
    <button class="quiet" aria-label={deleteLabel} title={deleteLabel} aria-describedby={title} onclick={ondelete}>
      <Icon name="bin" />
    </button>
    {#if isRead(status)}<button class="link" aria-describedby={title} onclick={browse}>{t("home.browse")}</button>{/if}
    <button class={{ primary }} aria-describedby={title} onclick={open}>{summary.action}</button>
  </div>
</li>

<style>
  .buttons {
    margin-inline-start: auto;
  }

  .stack {
    gap: 5px;
  }
</style>
