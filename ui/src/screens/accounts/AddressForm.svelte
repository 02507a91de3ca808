<!-- @component Asks where an account is. The old one may be an archive instead. -->
<script lang="ts">
  import * as backend from "../../backend";
  import Failure from "../../components/Failure.svelte";
  import Spinner from "../../components/Spinner.svelte";
  import TextField from "../../components/TextField.svelte";
  import type { Side } from "./side.svelte";

  const { side, primary }: { side: Side; primary: boolean } = $props();

  const id = $props.id();
  const old = $derived(side.role === "source");

  function submit(event: SubmitEvent) {
    event.preventDefault();
    if (side.typed.trim()) side.find();
  }

  async function pick(folder: boolean) {
    const path = await backend.pickArchive(folder);
    if (path) side.openArchive(path);
  }
</script>

<form class="stack" onsubmit={submit}>
  <label for={id}><strong>Your address, or a link to your profile</strong></label>
  <div class="cluster">
    <TextField
      {id}
      class="grow"
      required
      placeholder={old ? "@you@old.example" : "@you@new.example"}
      bind:value={() => side.typed, (text) => (side.typed = text)}
    />
    <button class={{ primary }} disabled={side.action.busy}>Find</button>
  </div>
  {#if side.action.busy}<Spinner label="Looking…" />{/if}
  <Failure message={side.action.error} />
</form>

<div class="more stack small">
  {#if old}
    <p class="soft">
      <strong>Is the server gone?</strong> If you downloaded your archive from Mastodon, drop it on this window.
    </p>
    <div class="cluster">
      <button class="compact" disabled={side.action.busy} onclick={() => pick(false)}>Choose a zip file…</button>
      <button class="compact" disabled={side.action.busy} onclick={() => pick(true)}>Choose a folder…</button>
    </div>
  {:else}
    <p class="soft">
      <strong>No new account yet?</strong> Sign up on the new server’s website first, then come back here. It can be empty.
    </p>
  {/if}
</div>

<style>
  .more {
    margin-top: 8px;
    padding-top: 14px;
    border-top: 1px solid var(--line);
  }
</style>
