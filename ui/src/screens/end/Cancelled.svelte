<!-- @component The end of a move that was undone. -->
<script lang="ts">
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Fact from "../../components/Fact.svelte";
  import Screen from "../../components/Screen.svelte";
  import { counted } from "../../logic/format";
  import { isFromFiles, positionOf } from "../../logic/journey";
  import { goHome } from "../../state/place.svelte";
  import Attention from "../Attention.svelte";
  import TakeAway from "../exports/TakeAway.svelte";
  import Report from "../review/Report.svelte";
  import SignOut from "./SignOut.svelte";
  import Vault from "./Vault.svelte";

  const { status }: { status: MoveStatus } = $props();
</script>

<Screen
  position={positionOf(status)}
  title="The import is undone"
  lead="You can start another move from Home whenever you like."
>
  <Attention {status} />
  <ul class="card rows">
    <Fact icon="undo" tone="good" title="{counted(status.counts.undone, 'item')} removed or put back">
      Whatever else is on your new account was left alone.
    </Fact>
    {#if !isFromFiles(status)}<Fact icon="shield" tone="good" title="Your old account is as it was">
        Nothing in it was changed or removed.
      </Fact>{/if}
    <Vault {status} />
    <TakeAway {status} />
    <SignOut {status} />
  </ul>
  <Report {status} title="In your backup" />

  {#snippet actions()}
    <button class="primary" onclick={goHome}>Done</button>
  {/snippet}
</Screen>
