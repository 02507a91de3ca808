<!-- @component Takes the address of the hosted forwarding page, which is checked before the old server hears of it. -->
<script lang="ts">
  import * as backend from "../../backend";
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Callout from "../../components/Callout.svelte";
  import Failure from "../../components/Failure.svelte";
  import ForPractice from "../../components/ForPractice.svelte";
  import TextField from "../../components/TextField.svelte";
  import { Action } from "../../state/action.svelte";

  interface Props {
    status: MoveStatus;
    oracle: string | null;
    onchange: () => Promise<void>;
  }

  const { status, oracle, onchange }: Props = $props();

  const work = new Action();
  let typed = $derived(oracle ?? "");

  function use(address: string | null) {
    work.run(() => backend.setOracle(status.id, address).then(onchange));
  }

  function onsubmit(event: SubmitEvent) {
    event.preventDefault();
    use(typed.trim());
  }

  function hostForThem() {
    work.run(async () => {
      await backend.setOracle(status.id, await backend.hostPracticeForwarding(status.id));
      await onchange();
    });
  }

  function withdraw() {
    use(null);
  }
</script>

<form class="cluster" {onsubmit}>
  <TextField
    class="grow"
    aria-label="The page’s address"
    placeholder="https://yourname.example/moved/"
    bind:value={typed}
  />
  <button class={{ primary: !oracle }} disabled={work.busy || typed.trim() === ""}>
    {work.busy ? "Checking…" : "Check and use it"}
  </button>
</form>
<Failure message={work.error} />
{#if oracle}
  <Callout tone="good" icon="check" role="status">
    <p>
      After the Move, your old server will send visitors on through {oracle}.
      <button class="link" disabled={work.busy} onclick={withdraw}>Stop using it</button>
    </p>
  </Callout>
{:else if status.practice}
  <ForPractice label="Do it for me" disabled={work.busy} onclick={hostForThem}>
    For practice, Rehome can do all three steps on a made-up website.
  </ForPractice>
{/if}

<style>
  form {
    margin-bottom: 6px;
  }
</style>
