<!-- @component The Move: checks whether one can be made, and shows the checklist, the wait or the reason why not. -->
<script lang="ts">
  import * as backend from "../../backend";
  import type { Checklist } from "../../bindings/Checklist";
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import { openMove } from "../../state/move";
  import { inBackground } from "../../state/notices.svelte";
  import { Resource } from "../../state/resource.svelte";
  import { whenever } from "../../state/whenever.svelte";
  import AwaitMove from "./AwaitMove.svelte";
  import NoMove from "./NoMove.svelte";
  import Prepare from "./Prepare.svelte";

  const { status }: { status: MoveStatus } = $props();

  const move = openMove();
  const checklist = new Resource<Checklist>();
  /** The old server's page, while the person is there. */
  let page = $state<string>();
  /** A job can end before its progress is ever shown. Checking asks both servers, so nothing else repeats it. */
  const workDone = $derived(JSON.stringify([status.counts, status.files]));

  async function check() {
    await checklist.load(backend.checklist(move.id));
    // Checking may find a new problem, or that the Move has been made.
    await move.reload();
  }

  const recheck = () => void check();

  whenever(() => workDone, recheck);

  function visit(address: string) {
    page = address;
    inBackground(backend.openLink(address));
  }

  function goBack() {
    page = undefined;
    recheck();
  }
</script>

{#if page !== undefined && checklist.value}
  <AwaitMove {status} {page} list={checklist.value} onback={goBack} />
{:else if checklist.value?.prospect === "impossible"}
  <NoMove {status} list={checklist.value} checking={checklist.loading} {recheck} />
{:else}
  <Prepare {status} {checklist} {recheck} onbegun={visit} />
{/if}
