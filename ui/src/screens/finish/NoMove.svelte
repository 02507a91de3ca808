<!-- @component The end of a move whose old server cannot send the followers on. -->
<script lang="ts">
  import type { Checklist } from "../../bindings/Checklist";
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Fact from "../../components/Fact.svelte";
  import Screen from "../../components/Screen.svelte";
  import { positionOf } from "../../logic/journey";
  import { goHome } from "../../state/place.svelte";
  import Attention from "../Attention.svelte";
  import CancelImport from "../CancelImport.svelte";
  import Announcement from "../end/Announcement.svelte";
  import Belongings from "../end/Belongings.svelte";

  interface Props {
    status: MoveStatus;
    list: Checklist;
    checking: boolean;
    recheck: () => void;
  }

  const { status, list, checking, recheck }: Props = $props();
</script>

<Screen
  position={positionOf(status)}
  title="Tell your followers where you are"
  lead="They cannot be brought along for you. Everything that was copied is safe on your new account."
>
  <Attention {status} />
  <ul class="card rows">
    <Fact icon="follower" tone="caution" title="Why your followers cannot be moved">
      {list.instructions}
      {#snippet action()}
        <button class="compact" disabled={checking} onclick={recheck}>Check again</button>
      {/snippet}
    </Fact>
    <Announcement title="What you can do instead" text={list.announcement} />
  </ul>
  <Belongings {status} />

  {#snippet aside()}
    <CancelImport {status} />
  {/snippet}
  {#snippet actions()}
    <button class="primary" onclick={goHome}>Done</button>
  {/snippet}
</Screen>
