<!-- @component List rows that lead to the two exports. -->
<script lang="ts">
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Fact from "../../components/Fact.svelte";
  import { firstKind } from "../../logic/browse";
  import ArchiveDialog from "./ArchiveDialog.svelte";
  import SiteDialog from "./SiteDialog.svelte";

  const { status }: { status: MoveStatus } = $props();

  let making = $state<"archive" | "site">();

  function close() {
    making = undefined;
  }
</script>

{#if firstKind(status) === "post"}
  <Fact icon="globe" title="Keep your public posts online">
    A website of your own shows them with their dates and pictures.
    {#snippet action()}
      <button class="compact" onclick={() => (making = "site")}>Make a website…</button>
      {#if making === "site"}<SiteDialog {status} onclose={close} />{/if}
    {/snippet}
  </Fact>
{/if}
<Fact icon="save" title="Take a copy with you">
  An archive holds everything, in files that other programs can read.
  {#snippet action()}
    <button class="compact" onclick={() => (making = "archive")}>Save an archive…</button>
    {#if making === "archive"}<ArchiveDialog {status} onclose={close} />{/if}
  {/snippet}
</Fact>
