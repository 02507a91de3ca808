<!-- @component A list row that says what was copied, with the whole report a click away. -->
<script lang="ts">
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Dialog from "../../components/Dialog.svelte";
  import Fact from "../../components/Fact.svelte";
  import OutsideLink from "../../components/OutsideLink.svelte";
  import { counted } from "../../logic/format";
  import { arrived, countsOf, isPulled } from "../../logic/journey";
  import Report from "../review/Report.svelte";

  const { status }: { status: MoveStatus } = $props();

  const postCounts = $derived(countsOf(status, "post"));
  const posts = $derived(postCounts ? arrived(postCounts) : 0);
  let showing = $state(false);

  function close() {
    showing = false;
  }
</script>

<Fact icon="post" tone="good" title="{counted(posts || arrived(status.counts), posts ? 'post' : 'item')} copied">
  {#if posts === 0}Your posts are in the backup.
  {:else if isPulled(status)}Your new server fetched them, and Rehome found them there.
  {:else}Along with everything else that you chose.{/if}
  {#snippet action()}
    {#if status.destination?.url}<OutsideLink href={status.destination.url}>See your new profile</OutsideLink>{/if}
    <button class="compact" onclick={() => (showing = true)}>Show every item</button>
    {#if showing}
      <Dialog title="Old and new, side by side" large onclose={close}>
        <Report {status} />
        {#snippet actions()}<button class="primary" onclick={close}>Close</button>{/snippet}
      </Dialog>
    {/if}
  {/snippet}
</Fact>
