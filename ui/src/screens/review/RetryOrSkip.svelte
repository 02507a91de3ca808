<!-- @component The two things that can be done about failed items. -->
<script lang="ts">
  import * as backend from "../../backend";
  import type { NoteCode } from "../../bindings/NoteCode";
  import type { Selection } from "../../bindings/Selection";
  import { answersTo } from "../../logic/review";
  import { openMove } from "../../state/move";

  interface Props {
    selection: Selection;
    cause: NoteCode | undefined;
    count?: number;
  }

  const { selection, cause, count = 1 }: Props = $props();

  const move = openMove();
  const { retry, skip, danger } = $derived(answersTo(cause, selection, count));
  const send = (command: typeof backend.retry) => () => {
    move.act((id) => command(id, selection));
  };
</script>

<div class="cluster">
  {#if retry}
    <button class={["compact", { danger }]} disabled={move.busy} onclick={send(backend.retry)}>{retry}</button>
  {/if}
  <button class="compact" disabled={move.busy} onclick={send(backend.skip)}>{skip}</button>
</div>
