<!-- @component Where posts get no dated copy on a new account, says that a website can keep them online. -->
<script lang="ts">
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Callout from "../../components/Callout.svelte";
  import { counted } from "../../logic/format";
  import { isBackup } from "../../logic/journey";
  import type { PlanEditor } from "../../state/plan-editor.svelte";
  import SitePicker from "../exports/SitePicker.svelte";

  const { status, editor }: { status: MoveStatus; editor: PlanEditor } = $props();

  const leftOut = $derived(editor.choices?.leave_out.length ?? 0);
  let picking = $state(false);
</script>

<Callout tone="good" icon="globe">
  {#if isBackup(status)}
    <p>Afterwards, Rehome can make a website of your public posts, if you want one.</p>
    <div class="cluster">
      <button class="compact" onclick={() => (picking = true)}>Leave posts out of the website…</button>
      {#if leftOut > 0}<span class="soft small">{counted(leftOut, "post")} left out</span>{/if}
    </div>
  {:else}
    <p>
      <strong>Your history can stay online.</strong> Your new server cannot take old posts with their dates, but after the
      copy Rehome can make a website of your public posts, and link to it from your new profile.
    </p>
  {/if}
</Callout>
{#if picking}<SitePicker {status} {editor} onclose={() => (picking = false)} />{/if}
