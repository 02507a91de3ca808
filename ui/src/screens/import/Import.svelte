<!-- @component How to run the new server's own import, in the words of Emissary's pages. -->
<script lang="ts">
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import CopyField from "../../components/CopyField.svelte";
  import Instruction from "../../components/Instruction.svelte";
  import DoNotContinue from "./DoNotContinue.svelte";
  import YourTurn from "./YourTurn.svelte";

  const { status }: { status: MoveStatus } = $props();
</script>

<YourTurn
  {status}
  title="Your backup is safe. Now start the import"
  lead="Your new server fetches your posts by itself. You start that on its page, and Rehome checks what arrived."
>
  <ol class="card rows" aria-label="What to do">
    <Instruction title="Open the import page">
      <p class="soft small">Use the button below, and sign in to your new account if it asks.</p>
    </Instruction>
    <Instruction title="Press “Import My Data…” and paste your old address">
      {#if status.source.handle !== null}<div class="handle">
          <CopyField value="@{status.source.handle}" label="Your old address" />
        </div>{/if}
    </Instruction>
    <Instruction title="Allow it on your old server">
      <details class="small">
        <summary>It shows an error instead</summary>
        <p class="soft">
          Some versions of Emissary cannot sign in to each other. It is nothing that you did, and nothing is lost. Ask
          the people who run both servers to update them, and come back: this move will wait. Or cancel it, and start a
          move to a GoToSocial or Mastodon server.
        </p>
      </details>
    </Instruction>
    <Instruction title="Press “Start Import”, and wait until it has finished">
      <p class="soft small">Then come back and press “Check the result”. You can close Rehome meanwhile.</p>
    </Instruction>
  </ol>
  <DoNotContinue />
</YourTurn>

<style>
  .handle {
    max-width: 440px;
  }
</style>
