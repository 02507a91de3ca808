<!-- @component Saves everything as an archive, after saying how private that is. -->
<script lang="ts">
  import * as backend from "../../backend";
  import type { Exported } from "../../bindings/Exported";
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Callout from "../../components/Callout.svelte";
  import Dialog from "../../components/Dialog.svelte";
  import Fact from "../../components/Fact.svelte";
  import Failure from "../../components/Failure.svelte";
  import Icon from "../../components/Icon.svelte";
  import Spinner from "../../components/Spinner.svelte";
  import { mediaFiles, unsaved, whyUnsaved } from "../../logic/exports";
  import { isFromFiles } from "../../logic/journey";
  import { Action } from "../../state/action.svelte";
  import { openMove } from "../../state/move";
  import Outcome from "./Outcome.svelte";

  const { status, onclose }: { status: MoveStatus; onclose: () => void } = $props();

  const move = openMove();
  const work = new Action();
  let exported = $state.raw<Exported | null>(null);
  /** An export takes pictures straight from the person's files, but downloads none. */
  const early = $derived(!isFromFiles(status) && whyUnsaved(status));

  function save() {
    work.run(async () => {
      exported = await backend.saveArchive(status.id);
      await move.reload();
    });
  }

  function show() {
    work.run(() => backend.showExport(status.id, "archive"));
  }
</script>

{#key exported}
  <Dialog title={exported ? "Your archive is saved" : "Save an archive"} held={work.busy} {onclose}>
    {#if exported}<Outcome {status} {exported} />{/if}
    <ul class="stack">
      {#if !exported}
        <Fact icon="archive" tone="good" title="Everything, in one folder">
          Your posts and pictures, laid out like Mastodon’s own archive. Your follows, blocks and other lists come as
          files that Mastodon and GoToSocial can import. Rehome can open it again, too.
        </Fact>
      {/if}
      <Fact icon="lock" tone="caution" title="It is not for publishing">
        It holds your direct messages and other private posts, and shows whom you block. Keep it to yourself.
      </Fact>
    </ul>
    {#if !exported && early}
      <Callout icon="picture"><p>For now, it may lack {mediaFiles(unsaved(status.files))}. {early}</p></Callout>
    {/if}
    <Failure message={work.error} />

    {#snippet actions()}
      {#if exported}
        <button onclick={show}><Icon name="folder" size={16} />Show folder</button>
        <button class="primary" onclick={onclose}>Done</button>
      {:else}
        {#if work.busy}<div class="grow"><Spinner label="Saving…" /></div>{/if}
        <button disabled={work.busy} onclick={onclose}>Not now</button>
        <button class="primary" disabled={work.busy} onclick={save}>Choose where to save it…</button>
      {/if}
    {/snippet}
  </Dialog>
{/key}
