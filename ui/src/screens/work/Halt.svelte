<!-- @component Why the work stopped by itself, if it did, and the way to carry on. -->
<script lang="ts">
  import * as backend from "../../backend";
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Callout from "../../components/Callout.svelte";
  import { t } from "../../messages";
  import { openMove } from "../../state/move";
  import SaveDiagnostics from "../records/SaveDiagnostics.svelte";
  import SignInAgain from "./SignInAgain.svelte";

  const { status }: { status: MoveStatus } = $props();

  const move = openMove();
  // A practice move signs itself in again when it resumes.
  const side = $derived(status.halt?.code === "sign_in_needed" && !status.practice ? status.halt.role : null);
  const address = $derived(side && status[side]?.address);

  function goOnWithoutSource() {
    move.act(async (id) => {
      await backend.setChoices(id, { ...(await backend.plan(id)).choices, reply_links: false });
      await backend.start(id, "resume");
    });
  }

  function resume() {
    move.start("resume");
  }
</script>

{#if status.halt?.code === "your_turn"}
  <!-- Nothing went wrong, and the screen below says what to do. -->
  <Callout icon="clock" role="status"><p>{status.halt.message}</p></Callout>
{:else if status.halt}
  <Callout tone="caution" role="alert">
    <p>{status.halt.message}</p>
    <div class="remedy">
      {#if side && address}
        {#key side}
          <SignInAgain {address} {side} onsignedin={resume}>
            {#if side === "source" && status.stage === "copying"}
              <p class="small">
                {t("work.sourceLost")}
                <button class="link" disabled={move.busy} onclick={goOnWithoutSource}>{t("work.withoutSource")}</button>
              </p>
            {/if}
          </SignInAgain>
        {/key}
      {:else}
        <button class="primary" disabled={move.busy} onclick={resume}>{t("common.tryAgain")}</button>
      {/if}
    </div>
    <div class="cluster small">{t("work.keepsStopping")}<SaveDiagnostics /></div>
  </Callout>
{/if}

<style>
  .remedy {
    max-width: 440px;
    padding-bottom: 4px;
  }

  .remedy p {
    margin-top: 10px;
  }
</style>
