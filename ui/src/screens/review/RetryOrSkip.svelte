<!-- @component The two things that can be done about failed items. -->
<script lang="ts">
  import * as backend from "../../backend";
  import type { Selection } from "../../bindings/Selection";
  import { openMove } from "../../state/move";

  const { selection }: { selection: Selection } = $props();

  const move = openMove();
  const send = (command: typeof backend.retry) => () => {
    move.act((id) => command(id, selection));
  };
</script>

<div class="cluster">
  <button class="compact" disabled={move.busy} onclick={send(backend.retry)}>Retry</button>
  <button class="compact" disabled={move.busy} onclick={send(backend.skip)}>Skip</button>
</div>
