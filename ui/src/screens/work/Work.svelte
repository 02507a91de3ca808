<!-- @component Work under way, paused or halted: reading, copying, checking or undoing. -->
<script lang="ts">
  import * as backend from "../../backend";
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Callout from "../../components/Callout.svelte";
  import Icon from "../../components/Icon.svelte";
  import ProgressBar from "../../components/ProgressBar.svelte";
  import Route from "../../components/Route.svelte";
  import Screen from "../../components/Screen.svelte";
  import { upcoming } from "../../logic/format";
  import { canCancel, isPaused, positionOf } from "../../logic/journey";
  import { gaugeOf, headingOf } from "../../logic/work";
  import { openMove } from "../../state/move";
  import Attention from "../Attention.svelte";
  import CancelImport from "../CancelImport.svelte";
  import DailyLimit from "../follow/DailyLimit.svelte";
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

  <section class="card stack" aria-label="Progress">
    <Route {status} />
    <div class="stack gauge">
      <ProgressBar label={heading.title} percent={gauge.percent} active={running} />
      <div class="line">
        <p class="grow">
          {#if gauge.percent !== undefined}<strong>{gauge.percent}%</strong>{/if}
          <span class="soft">{gauge.done}</span>
        </p>
        <p class="soft">{gauge.left}</p>
      </div>
    </div>
    {#if status.wait}
      <Callout icon="clock" role="status">
        <p>
          <strong>Waiting, and continuing by itself {upcoming(status.wait.until, new Date())}.</strong>
          {status.wait.reason}.
        </p>
      </Callout>
    {/if}
  </section>

  {#if status.stage === "following" && (status.wait !== null || isPaused(status))}<DailyLimit />{/if}
  <Collections {status} />

  {#snippet aside()}
    {#if canCancel(status)}<CancelImport {status} />{/if}
    {#if running}{#await hasTray then tray}<p class="grow soft small hint">
          {tray
            ? "You can close this window. Rehome keeps going in the tray."
            : "If you close Rehome, it carries on when you open it again."}
        </p>{/await}{/if}
  {/snippet}
  {#snippet actions()}
    <!-- One button for both, so that it keeps the keyboard's focus. -->
    {#if running || isPaused(status)}
      <button class={{ primary: !running }} onclick={pauseOrResume}>
        <Icon name={running ? "pause" : "play"} />{running ? "Pause" : "Resume"}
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
    margin-right: 6px;
  }
</style>
