<!-- @component The wait while the person is on their old server's page. -->
<script lang="ts">
  import * as backend from "../../backend";
  import type { Checklist } from "../../bindings/Checklist";
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import CopyField from "../../components/CopyField.svelte";
  import ForPractice from "../../components/ForPractice.svelte";
  import Icon from "../../components/Icon.svelte";
  import Route from "../../components/Route.svelte";
  import Screen from "../../components/Screen.svelte";
  import Spinner from "../../components/Spinner.svelte";
  import { positionOf } from "../../logic/journey";
  import { openMove } from "../../state/move";
  import { inBackground } from "../../state/notices.svelte";
  import Lookout from "./Lookout.svelte";
  import OnThePage from "./OnThePage.svelte";

  interface Props {
    status: MoveStatus;
    list: Checklist;
    page: string;
    onback: () => void;
  }

  const { status, list, page, onback }: Props = $props();

  const move = openMove();

  function openAgain() {
    inBackground(backend.openLink(page));
  }

  function pressForThem() {
    move.act((id) => backend.confirmPracticeMove(id, page).then(() => backend.lookForMove(id)));
  }
</script>

<Screen
  position={positionOf(status)}
  title="Confirm the Move in your browser"
  lead="Take your time. Nothing changes until you confirm it on your old server’s page."
>
  <section class="card rows">
    <div><Route {status} /></div>
    <div><OnThePage {list} /></div>
    <div>
      <Lookout>
        <Spinner label="Rehome will notice the Move by itself, even if you close it and come back later." />
      </Lookout>
    </div>
  </section>
  {#if status.practice}
    <ForPractice label="Press it for me" disabled={move.busy} onclick={pressForThem}>
      In a real move, only you can confirm. For practice, Rehome can press the button for you.
    </ForPractice>
  {/if}
  <details class="small">
    <summary>If no page opened</summary>
    <p class="soft">Paste this link into your browser:</p>
    <CopyField value={page} label="Link to the page" />
  </details>

  {#snippet aside()}
    <button onclick={onback}>I changed my mind</button>
  {/snippet}
  {#snippet actions()}
    <button onclick={openAgain}>Open the page again<Icon name="outside" size={16} /></button>
  {/snippet}
</Screen>
