<!-- @component Makes a website of the public posts, after showing exactly what will be on it. -->
<script lang="ts">
  import * as backend from "../../backend";
  import type { Exported } from "../../bindings/Exported";
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import type { SitePlan } from "../../bindings/SitePlan";
  import Callout from "../../components/Callout.svelte";
  import Dialog from "../../components/Dialog.svelte";
  import Fact from "../../components/Fact.svelte";
  import Failure from "../../components/Failure.svelte";
  import Option from "../../components/Option.svelte";
  import Spinner from "../../components/Spinner.svelte";
  import { canLeaveOut } from "../../logic/exports";
  import { t } from "../../messages";
  import { Action } from "../../state/action.svelte";
  import { openMove } from "../../state/move";
  import { PlanEditor } from "../../state/plan-editor.svelte";
  import { Resource } from "../../state/resource.svelte";
  import PutOnline from "./PutOnline.svelte";
  import SitePicker from "./SitePicker.svelte";

  const { status, onclose }: { status: MoveStatus; onclose: () => void } = $props();

  const move = openMove();
  const site = new Resource<SitePlan>();
  const editor = new PlanEditor(move.id);
  const work = new Action();
  let unlisted = $state(false);
  let page = $state<"picker" | "online">();
  let exported = $state.raw<Exported | null>(null);
  const posts = $derived(site.value ? site.value.public + (unlisted ? site.value.unlisted : 0) : 0);
  const reload = () => site.load(editor.settled().then(() => backend.sitePlan(move.id)));

  function pick() {
    page = "picker";
    void editor.load();
  }

  function endPicking() {
    page = undefined;
    void reload().then(move.reload);
  }

  function save() {
    work.run(async () => {
      exported = await backend.saveSite(move.id, unlisted);
      if (exported) page = "online";
      await move.reload();
    });
  }

  void reload();
</script>

{#if page === "picker"}
  <SitePicker {status} {editor} onclose={endPicking} />
{:else if page === "online" && site.value}
  <PutOnline {status} {exported} site={site.value} onlinked={reload} {onclose} />
{:else}
  <Dialog title={t("exports.siteTitle")} wide held={work.busy} {onclose}>
    {#if site.value}
      <ul class="stack">
        <Fact
          icon="globe"
          tone="good"
          title={unlisted ? t("exports.publicOrUnlistedCount", { posts }) : t("exports.publicCount", { posts })}
        >
          {t("exports.siteHolds")}
          {#snippet action()}
            {#if canLeaveOut(status)}
              <button class="compact" disabled={work.busy} onclick={pick}>{t("exports.leaveOut")}</button>
            {/if}
          {/snippet}
        </Fact>
        <Fact icon="lock" tone="good" title={t("exports.siteOffline")}>
          {t("exports.siteOfflineDetail")}
        </Fact>
      </ul>
      {#if site.value.unlisted > 0}
        <div class="unlisted">
          <Option
            label={t("exports.showUnlisted", site.value)}
            hint={t("exports.unlistedHint")}
            checked={unlisted}
            onchange={(on: boolean) => (unlisted = on)}
          />
        </div>
      {/if}
      {#each site.value.warnings as warning (warning)}<Callout tone="caution"><p>{warning}</p></Callout>{/each}
      {#if site.value.can_link || site.value.link !== null}
        <p class="soft small">
          {t("exports.alreadyOnline")}
          <button class="link" disabled={work.busy} onclick={() => (page = "online")}>
            {t("exports.linkFromProfile")}
          </button>
        </p>
      {/if}
    {:else if site.loading}
      <Spinner label={t("exports.counting")} />
    {/if}
    <Failure message={work.error ?? site.error ?? editor.plan.error} />

    {#snippet actions()}
      {#if work.busy}<div class="grow"><Spinner label={t("exports.making")} /></div>{/if}
      <button disabled={work.busy} onclick={onclose}>{t("common.notNow")}</button>
      <button class="primary" disabled={work.busy || site.loading || posts === 0} onclick={save}>
        {t("common.choosePlace")}
      </button>
    {/snippet}
  </Dialog>
{/if}

<style>
  .unlisted {
    padding-block: 2px 4px;
    padding-inline-start: 8px;
  }

  .unlisted :global(label) {
    gap: 20px;
  }
</style>
