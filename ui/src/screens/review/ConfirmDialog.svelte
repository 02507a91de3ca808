<!-- @component Says what Confirm does, which is less than a nervous person fears. -->
<script lang="ts">
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Dialog from "../../components/Dialog.svelte";
  import Fact from "../../components/Fact.svelte";
  import { counted } from "../../logic/format";

  const { status, onconfirm, onclose }: { status: MoveStatus; onconfirm: () => void; onclose: () => void } = $props();
</script>

<Dialog title="Keep everything that was copied?" {onclose}>
  <ul class="stack">
    <Fact icon="check" tone="good" title="The copies stay">They remain on your new account.</Fact>
    <Fact icon="shield" tone="good" title="Your old account stays too">
      Confirming deletes nothing and tells nobody. You can still undo the import later.
    </Fact>
    <Fact icon="follower" title="People come next">
      Rehome asks you again before anything that other people would notice.
    </Fact>
    {#if status.counts.failed > 0}
      <Fact icon="warning" tone="caution" title="{counted(status.counts.failed, 'item')} still had a problem">
        You can come back and retry after confirming.
      </Fact>
    {/if}
  </ul>

  {#snippet actions()}
    <button onclick={onclose}>Keep looking</button>
    <button class="primary" onclick={onconfirm}>Keep the copies</button>
  {/snippet}
</Dialog>
