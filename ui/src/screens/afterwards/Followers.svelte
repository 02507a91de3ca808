<!-- @component Counts the followers in, for as long as it is shown. -->
<script lang="ts">
  import * as backend from "../../backend";
  import type { FollowerReport } from "../../bindings/FollowerReport";
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Callout from "../../components/Callout.svelte";
  import Fact from "../../components/Fact.svelte";
  import ProgressBar from "../../components/ProgressBar.svelte";
  import Spinner from "../../components/Spinner.svelte";
  import { arrivalsOf } from "../../logic/followers";
  import { pauseAfterMove } from "../../logic/polling";
  import { t } from "../../messages";
  import { openMove } from "../../state/move";
  import { repeat } from "../../state/repeat.svelte";
  import { Resource } from "../../state/resource.svelte";
  import Announcement from "../end/Announcement.svelte";
  import SignInAgain from "../work/SignInAgain.svelte";
  import Missing from "./Missing.svelte";

  const { status, movedAt }: { status: MoveStatus; movedAt: string } = $props();

  const move = openMove();
  const report = new Resource<FollowerReport>();
  const address = $derived(status.destination?.address);
  const count = () => report.load(backend.followers(move.id));

  repeat(count, () => pauseAfterMove(movedAt, new Date()));

  function accept() {
    move.act((id) => backend.acceptFollowers(id).finally(count));
  }
</script>

{#if report.errorCode === "sign_in_needed" && address}
  <Callout>
    <p>{t("afterwards.signedOut")}</p>
    <SignInAgain {address} side="destination" onsignedin={() => void count()} />
  </Callout>
{:else if report.error}
  <Callout tone="caution" role="status">
    <p>{t("afterwards.countFailed", { reason: report.error })}</p>
  </Callout>
{/if}

{#if report.value}
  {@const { expected, total, waiting, missing, announcement } = report.value}
  {@const { headline, detail, percent } = arrivalsOf(report.value)}
  <ul class="card rows" aria-label={t("terms.followers")}>
    <li class="stack arrivals">
      <h2 aria-live="polite">{headline}</h2>
      {#if percent !== undefined}<ProgressBar label={t("afterwards.progress")} {percent} active />{/if}
      <p class="soft small">{detail}</p>
    </li>
    {#if waiting > 0}
      <Fact icon="follow" tone="caution" title={t("afterwards.waiting", { count: waiting })}>
        {t("afterwards.waitingDetail")}
        {#snippet action()}
          <button class="primary" disabled={move.busy} onclick={accept}>{t("afterwards.accept")}</button>
        {/snippet}
      </Fact>
    {/if}
    {#if missing.length === 0 && (expected === null || total === null)}
      <Announcement title={t("afterwards.announceToAll")} text={announcement} />
    {/if}
  </ul>
  {#if missing.length > 0}<Missing {missing} {announcement} />{/if}
{:else if !report.error}
  <Spinner label={t("afterwards.counting")} />
{/if}

<style>
  .arrivals {
    padding-block: 16px;
  }

  h2 {
    font-size: 20px;
    font-variant-numeric: tabular-nums;
  }
</style>
