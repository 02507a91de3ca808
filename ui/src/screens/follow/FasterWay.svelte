<!-- @component The new server's own import of follows, which its daily limit does not count. -->
<script lang="ts">
  import * as backend from "../../backend";
  import type { CsvImport } from "../../bindings/CsvImport";
  import Instruction from "../../components/Instruction.svelte";
  import OutsideLink from "../../components/OutsideLink.svelte";
  import SaveButton from "../../components/SaveButton.svelte";
  import { number } from "../../logic/format";
  import { openMove } from "../../state/move";

  const { csvImport }: { csvImport: CsvImport } = $props();

  const move = openMove();

  function finish() {
    move.act(async (id) => {
      // A job that is waiting for tomorrow would not look at the follows again until then.
      await backend.pause(id);
      await backend.start(id, "follow");
    });
  }
</script>

<section class="stack" aria-label="A faster way">
  <div>
    <h2>There is a faster way</h2>
    <p class="soft small">
      Your new server lets Rehome follow only {number(csvImport.daily_limit)} people a day, but takes the whole list at once
      from you. “Cancel import” does not remove follows that you import this way.
    </p>
  </div>
  <ol class="card rows">
    <Instruction title="Save the list of people you follow">
      <SaveButton label="Save the list…" save={() => backend.saveFollows(move.id)} />
    </Instruction>
    <Instruction title="Upload it on your new server">
      <p class="soft small">Choose “Following list” and “Merge”, and wait until the page says that it has finished.</p>
      <OutsideLink href={csvImport.page}>Open the import page</OutsideLink>
    </Instruction>
    <Instruction title="Let Rehome check them, and do the rest">
      <div><button class="compact" disabled={move.busy} onclick={finish}>I have imported the list</button></div>
    </Instruction>
  </ol>
</section>
