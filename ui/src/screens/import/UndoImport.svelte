<!-- @component How to undo an import that the new server made itself. -->
<script lang="ts">
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Instruction from "../../components/Instruction.svelte";
  import YourTurn from "./YourTurn.svelte";

  const { status }: { status: MoveStatus } = $props();
</script>

<YourTurn {status} title="Undo the import on your new server" lead="Your old account and your backup stay as they are.">
  <ol class="card rows" aria-label="What to do">
    <Instruction title="Open the import page">
      <p class="soft small">If the import is still running there, let it finish first.</p>
    </Instruction>
    <Instruction title="Press “Undo Import”">
      <p class="soft small">Not “Continue on…”, which leads to erasing your old account.</p>
    </Instruction>
    <Instruction title="Come back and press “Check the result”">
      <p class="soft small">Rehome makes sure that the copies are gone.</p>
    </Instruction>
  </ol>
</YourTurn>
