<!-- @component The last warning: what this old server will do, and what the person must accept to go on. -->
<script lang="ts">
  import * as backend from "../../backend";
  import type { CheckCode } from "../../bindings/CheckCode";
  import type { Checklist } from "../../bindings/Checklist";
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Callout from "../../components/Callout.svelte";
  import Dialog from "../../components/Dialog.svelte";
  import Failure from "../../components/Failure.svelte";
  import Icon from "../../components/Icon.svelte";
  import Option from "../../components/Option.svelte";
  import { checksIn, isReady, mayOpenPage, waiverOf } from "../../logic/checklist";
  import { t } from "../../messages";
  import { Action } from "../../state/action.svelte";
  import { openMove } from "../../state/move";
  import OnThePage from "./OnThePage.svelte";

  interface Props {
    status: MoveStatus;
    list: Checklist;
    recheck: () => void;
    onbegun: (page: string) => void;
    onclose: () => void;
  }

  const { status, list, recheck, onbegun, onclose }: Props = $props();

  const move = openMove();
  const opening = new Action();
  const unknown = $derived(checksIn(list, "unknown"));
  let unchecked = $state.raw<CheckCode[]>([]);
  let erasure = $state(false);
  const unticked = $derived(isReady(list) && !mayOpenPage(list, { unchecked, erasure }));
  let dismissed = false;

  function open() {
    opening.run(async () => {
      try {
        const page = await backend.beginMove(move.id, unknown.length > 0);
        await move.reload();
        // The last check takes seconds, in which the person may have thought better of it.
        if (!dismissed) onbegun(page);
      } catch (error) {
        // Something has changed since the checklist was made.
        recheck();
        throw error;
      }
    });
  }

  function dismiss() {
    dismissed = true;
    onclose();
  }
</script>

<Dialog title={list.erases_account ? t("finish.erasesTitle") : t("finish.finalTitle")} wide onclose={dismiss}>
  {#if status.practice}
    <Callout tone="practice" icon="practice"><p>{t("finish.onlyPractice")}</p></Callout>
  {/if}
  <Callout tone={list.erases_account ? "danger" : "caution"}>
    <strong>{t("finish.whenConfirmed")}</strong>
    <ul aria-label={t("finish.consequences")}>
      {#each list.consequences as consequence (consequence)}<li>{consequence}</li>{/each}
    </ul>
  </Callout>
  <OnThePage {list} />
  {#each unknown as { code, message } (code)}
    <Option
      label={waiverOf(code)}
      hint={message}
      checked={unchecked.includes(code)}
      onchange={(on: boolean) => (unchecked = on ? [...unchecked, code] : unchecked.filter((it) => it !== code))}
    />
  {/each}
  {#if list.erases_account}
    <Option label={t("finish.acceptErasure")} checked={erasure} onchange={(on: boolean) => (erasure = on)} />
  {/if}
  <Failure message={opening.error} />

  {#snippet actions()}
    <p class="grow soft small">{unticked ? t("finish.tickFirst") : t("finish.openingIsSafe")}</p>
    <button onclick={dismiss}>{t("common.notNow")}</button>
    <button
      class={list.erases_account ? "danger" : "primary"}
      disabled={opening.busy || !mayOpenPage(list, { unchecked, erasure })}
      onclick={open}
    >
      {#if opening.busy}{t("finish.checkingAgain")}{:else}{t("finish.openPage")}<Icon name="outside" size={16} />{/if}
    </button>
  {/snippet}
</Dialog>

<style>
  ul {
    margin-top: -6px;
    padding-inline-start: 18px;
    list-style: disc;
  }
</style>
