<!-- @component The checklist before the Move, and the way on once nothing is in the way. -->
<script lang="ts">
  import type { Checklist } from "../../bindings/Checklist";
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Callout from "../../components/Callout.svelte";
  import Failure from "../../components/Failure.svelte";
  import Screen from "../../components/Screen.svelte";
  import Spinner from "../../components/Spinner.svelte";
  import { isReady, readinessOf } from "../../logic/checklist";
  import { positionOf } from "../../logic/journey";
  import { isPulled } from "../../logic/status";
  import { t } from "../../messages";
  import { openMove } from "../../state/move";
  import type { Resource } from "../../state/resource.svelte";
  import Attention from "../Attention.svelte";
  import CancelImport from "../CancelImport.svelte";
  import Copied from "../end/Copied.svelte";
  import SignOut from "../end/SignOut.svelte";
  import Vault from "../end/Vault.svelte";
  import FollowResult from "../follow/FollowResult.svelte";
  import DoNotContinue from "../import/DoNotContinue.svelte";
  import Problems from "../review/Problems.svelte";
  import CheckRow from "./CheckRow.svelte";
  import Lookout from "./Lookout.svelte";
  import MoveDialog from "./MoveDialog.svelte";

  interface Props {
    status: MoveStatus;
    checklist: Resource<Checklist>;
    recheck: () => void;
    onbegun: (page: string) => void;
  }

  const { status, checklist, recheck, onbegun }: Props = $props();

  const move = openMove();
  const list = $derived(checklist.value);
  const busy = $derived(checklist.loading || move.busy);
  /** An earlier answer stays on the screen when a check fails, but proves nothing. */
  const ready = $derived(list !== undefined && !checklist.error && isReady(list));
  let asking = $state(false);
  let soFar = $state<HTMLElement>();

  function showProblems() {
    soFar?.scrollIntoView();
    soFar?.focus({ preventScroll: true });
  }
</script>

<Screen position={positionOf(status)} title={t("finish.title")} lead={t("finish.lead")}>
  <Attention {status} />
  {#if status.awaits_move}
    <Callout icon="clock">
      <Lookout>
        <p>
          {t("finish.openedEarlier")}
        </p>
      </Lookout>
    </Callout>
  {/if}

  <section class="stack" aria-label={t("finish.checklist")} aria-busy={checklist.loading}>
    <div class="line">
      <div class="grow">
        {#if checklist.loading}<Spinner label={t("finish.checking")} />
        {:else if list && !checklist.error}<h2 aria-live="polite">{readinessOf(list)}</h2>{/if}
      </div>
      <button class="compact" disabled={busy} onclick={recheck}>{t("common.checkAgain")}</button>
    </div>
    <Failure message={checklist.error} />
    {#if list?.checks.length}
      <ul class="card rows">
        {#each list.checks as check (check.code)}<CheckRow {status} {check} {busy} {recheck} {showProblems} />{/each}
      </ul>
    {/if}
  </section>
  {#if isPulled(status)}<DoNotContinue />{/if}

  <div bind:this={soFar} class="stack so-far" tabindex="-1">
    <Problems {status} />
    <section class="stack">
      <h2>{t("finish.soFar")}</h2>
      <ul class="card rows">
        <FollowResult {status} />
        <Copied {status} />
        <Vault {status} />
        <SignOut {status} />
      </ul>
    </section>
  </div>
  {#if asking && list}<MoveDialog {status} {list} {recheck} {onbegun} onclose={() => (asking = false)} />{/if}

  {#snippet aside()}
    <CancelImport {status} />
  {/snippet}
  {#snippet actions()}
    <button class="primary" disabled={busy || !ready} onclick={() => (asking = true)}>{t("finish.move")}</button>
  {/snippet}
</Screen>

<style>
  .so-far {
    gap: inherit;
  }
</style>
