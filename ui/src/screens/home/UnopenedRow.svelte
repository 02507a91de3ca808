<!-- @component A move on the Home screen whose vault cannot be read: why, where it is, and a way to delete it. -->
<script lang="ts">
  import * as backend from "../../backend";
  import type { UnopenedMove } from "../../bindings/UnopenedMove";
  import Callout from "../../components/Callout.svelte";
  import Dialog from "../../components/Dialog.svelte";
  import Failure from "../../components/Failure.svelte";
  import Icon from "../../components/Icon.svelte";
  import IconTile from "../../components/IconTile.svelte";
  import { t } from "../../messages";
  import { Action } from "../../state/action.svelte";
  import { inBackground, notices } from "../../state/notices.svelte";

  const { move }: { move: UnopenedMove } = $props();
  const title = $props.id();

  const work = new Action();
  let asking = $state(false);

  function close() {
    asking = false;
  }

  function show() {
    inBackground(backend.showFolder(move.id));
  }

  function remove() {
    work.run(async () => {
      await backend.deleteMove(move.id);
      notices.showHere(t("deletion.done"));
    });
  }
</script>

<li class="line">
  <IconTile name="warning" tone="caution" />
  <div class="grow">
    <strong id={title}>{t("home.unopened")}</strong>
    <p class="soft small">{move.error.message}</p>
  </div>
  <button
    class="quiet"
    aria-label={t("deletion.open")}
    title={t("deletion.open")}
    aria-describedby={title}
    onclick={() => (asking = true)}
  >
    <Icon name="bin" />
  </button>
  <button title={move.folder} aria-describedby={title} onclick={show}>{t("common.showFolder")}</button>

  {#if asking}
    <Dialog title={t("deletion.title")} held={work.busy} onclose={close}>
      <Callout tone="danger"><p><strong>{t("deletion.onlyCopy")}</strong> {t("deletion.unopenedLoss")}</p></Callout>
      <Failure message={work.error} />
      {#snippet actions()}
        <button disabled={work.busy} onclick={close}>{t("deletion.keep")}</button>
        <button class="danger" disabled={work.busy} onclick={remove}>{t("deletion.confirm")}</button>
      {/snippet}
    </Dialog>
  {/if}
</li>
