<!-- @component Work under way, paused or halted: reading, copying, checking or undoing. -->
<script lang="ts">
  import * as backend from "../../backend";
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Callout from "../../components/Callout.svelte";
  import Icon from "../../components/Icon.svelte";
  import ProgressBar from "../../components/ProgressBar.svelte";
  import Route from "../../components/Route.svelte";
  import Screen from "../../components/Screen.svelte";
  import { percentage } from "../../logic/format";
  import { isPaused, positionOf } from "../../logic/journey";
  import { canCancel } from "../../logic/status";
  import { endOfWait, gaugeOf, headingOf, milestoneOf } from "../../logic/work";
  import { t } from "../../messages";
  import { openMove } from "../../state/move";
  import Attention from "../Attention.svelte";
  import CancelImport from "../CancelImport.svelte";
  import DailyLimit from "../follow/DailyLimit.svelte";
  import PostYears from "../PostYears.svelte";
  import Collections from "./Collections.svelte";

  const { status }: { status: MoveStatus } = $props();

  const move = openMove();
  const hasTray = backend.hasTray();
  const heading = $derived(headingOf(status));
  const gauge = $derived(gaugeOf(status));
  const running = $derived(status.activity !== null);

  function pauseOrResume() {
    if (move.busy) return;
    if (running) move.act(backend.pause);
    else move.start("resume");
  }
</script>

<Screen position={positionOf(status)} {...heading}>
  <Attention {status} />

  <section class="card stack" aria-label={t("work.progress")}>
    <Route {status} />
    <div class="stack gauge">
      <ProgressBar label={heading.title} percent={gauge.percent} active={running} />
      <p class="spoken" role="status">{milestoneOf(status)}</p>
      <div class="line">
        <p class="grow">
          {#if gauge.percent !== undefined}<strong>{percentage(gauge.percent)}</strong>{/if}
          <span class="soft">{gauge.done}</span>
        </p>
        <p class="soft">{gauge.left}</p>
      </div>
    </div>
    {#if status.wait}
      <Callout icon="clock" role="status">
        <p>
          <strong>{endOfWait(status.wait.until, new Date())}</strong>
          {status.wait.reason}.
        </p>
      </Callout>
    {/if}
    {#if status.stage !== "reading" && status.stage !== "following"}<PostYears {status} />{/if}
  </section>

  {#if status.stage === "following" && (status.wait !== null || isPaused(status))}<DailyLimit />{/if}
  <Collections {status} />

  {#snippet aside()}
    {#if canCancel(status)}<CancelImport {status} />{/if}
    {#if running}{#await hasTray then tray}<p class="grow soft small hint">
          {tray ? t("work.closeWithTray") : t("work.closeWithoutTray")}
        </p>{/await}{/if}
  {/snippet}
  {#snippet actions()}
    <!-- One button for both, so that it keeps the keyboard's focus. -->
    {#if running || isPaused(status)}
      <button class={{ primary: !running }} onclick={pauseOrResume}>
        <Icon name={running ? "pause" : "play"} />{running ? t("work.pause") : t("common.resume")}
      </button>
    {/if}
  {/snippet}
</Screen>

<style>
  section {
    gap: 16px;
    padding: 18px 20px 16px;
  }

  .hint:not(:first-child) {
    text-align: center;
  }

  .gauge {
    gap: 8px;
    font-variant-numeric: tabular-nums;
  }

  .gauge strong {
    margin-inline-end: 6px;
  }
</style>
