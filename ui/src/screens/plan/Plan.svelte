<!-- @component The second step: what will happen to everything, the choices, and Start. -->
<script lang="ts">
  import { onMount } from "svelte";

  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Advice from "../../components/Advice.svelte";
  import Failure from "../../components/Failure.svelte";
  import Icon from "../../components/Icon.svelte";
  import Screen from "../../components/Screen.svelte";
  import Spinner from "../../components/Spinner.svelte";
  import { positionOf } from "../../logic/journey";
  import { needsAnswer, plainNotices, postsRepublished, suitsSite } from "../../logic/plan";
  import { isBackup, isPulled } from "../../logic/status";
  import { t } from "../../messages";
  import { holdStill } from "../../state/hold-still.svelte";
  import { openMove } from "../../state/move";
  import { PlanEditor } from "../../state/plan-editor.svelte";
  import { whenever } from "../../state/whenever.svelte";
  import Attention from "../Attention.svelte";
  import ChoiceList from "./ChoiceList.svelte";
  import CutFollows from "./CutFollows.svelte";
  import FileChoices from "./FileChoices.svelte";
  import FilesRead from "./FilesRead.svelte";
  import Overview from "./Overview.svelte";
  import Previews from "./Previews.svelte";
  import RepublishDialog from "./RepublishDialog.svelte";
  import Rows from "./Rows.svelte";
  import SiteOffer from "./SiteOffer.svelte";

  const { status }: { status: MoveStatus } = $props();

  const move = openMove();
  const editor = new PlanEditor(move.id);
  const { plan: resource, choose, setPace } = editor;
  const plan = $derived(resource.value);
  const backup = $derived(isBackup(status));
  const pulled = $derived(isPulled(status));
  const choices = $derived(editor.choices);
  let warning = $state(false);
  let choiceList = $state<HTMLElement>();

  // Choosing to fetch missing media changes how much of it counts as lost.
  whenever(
    () => plan,
    () => void move.reload(),
  );

  // A choice rearranges the rows above it, which would otherwise push it from under the pointer.
  holdStill(
    () => plan,
    () => choiceList,
  );

  function readAgain() {
    move.start("refresh");
  }

  function showChoices() {
    choiceList?.scrollIntoView();
    choiceList?.focus({ preventScroll: true });
  }

  function start() {
    warning = false;
    move.start("copy");
  }

  function askOrStart() {
    if (plan && postsRepublished(plan) > 0) warning = true;
    else start();
  }

  onMount(() => void editor.load());
</script>

<Screen position={positionOf(status)} title={t("plan.title")} lead={backup ? t("plan.backupLead") : t("plan.lead")}>
  <Attention {status} />
  <Failure message={resource.error} />
  {#if plan && choices}
    <Overview {status} {plan} />
    {#if plan.cut_follows.length > 0}<CutFollows accounts={plan.cut_follows} {choices} {choose} />{/if}
    <FileChoices {plan} {choices} {choose} />
    <Advice notices={plainNotices(plan, status.files.gone)}>
      {#snippet remedy({ code })}
        {#if code === "incomplete"}
          <div><button class="compact" disabled={move.busy} onclick={readAgain}>{t("plan.readAgain")}</button></div>
        {/if}
      {/snippet}
    </Advice>
    {#if suitsSite(plan)}<SiteOffer {status} {editor} />{/if}
    <Rows rows={plan.rows} {backup} />
    {#if plan.files.length > 0}<FilesRead files={plan.files} />{/if}
    {#if !backup && !pulled}<div bind:this={choiceList} tabindex="-1">
        <ChoiceList {plan} {choices} {choose} {setPace} />
      </div>{/if}
    {#if plan.previews.length > 0}<Previews previews={plan.previews} />{/if}
    {#if warning}
      <RepublishDialog count={postsRepublished(plan)} onstart={start} onclose={() => (warning = false)} />
    {/if}
  {:else if resource.loading}
    <Spinner label={t("plan.loading")} />
  {/if}

  {#snippet aside()}
    <p class="soft small" aria-live="polite">
      {#if plan && needsAnswer(plan)}
        {t("plan.answerFirst")}
      {:else if backup}
        {t("plan.backupHint")}
      {:else if pulled}
        {t("plan.importHint")}
      {:else}
        {t("plan.copyHint")}
      {/if}
    </p>
  {/snippet}
  {#snippet actions()}
    {#if choiceList}<button onclick={showChoices}>{t("plan.changeChoices")}</button>{/if}
    <button class="primary" disabled={!plan || resource.loading || needsAnswer(plan) || move.busy} onclick={askOrStart}>
      {backup || pulled ? t("plan.startBackup") : t("plan.startCopying")}<Icon name="arrow" />
    </button>
  {/snippet}
</Screen>
