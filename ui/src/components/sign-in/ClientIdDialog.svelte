<!-- @component Asks for the id and secret that a server gives when Rehome is registered there by hand. -->
<script lang="ts">
  import { untrack } from "svelte";

  import type { PastedClient } from "../../bindings/PastedClient";
  import CopyField from "../CopyField.svelte";
  import Dialog from "../Dialog.svelte";
  import Instruction from "../Instruction.svelte";
  import TextField from "../TextField.svelte";

  interface Props {
    server: string;
    redirects: string[];
    /** What was pasted for the last attempt, to correct. */
    client: PastedClient | null;
    onready: (client: PastedClient) => void;
    onclose: () => void;
  }

  const { server, redirects, client, onready, onclose }: Props = $props();

  const form = $props.id();
  const typed = $state(untrack(() => ({ id: "", secret: "", ...client })));

  function submit(event: SubmitEvent) {
    event.preventDefault();
    onready({ id: typed.id.trim(), secret: typed.secret.trim() });
  }
</script>

<Dialog title="Introduce Rehome to your server" wide {onclose}>
  <p>{server} only lets in apps that you have added on its website. You do this once.</p>
  <ol class="stack">
    <Instruction title="Add an app on your server’s website">
      <p class="soft small">Look for “Applications” or “Developer” in its settings, and name the app Rehome.</p>
    </Instruction>
    <Instruction title="Where it asks for “redirect URIs”, give it {redirects.length > 1 ? 'these' : 'this'}">
      {#each redirects as redirect, index (redirect)}
        <CopyField value={redirect} label="Redirect URI {index + 1}" />
      {/each}
    </Instruction>
    <Instruction title="Paste what it gives you">
      <form id={form} class="line" onsubmit={submit}>
        <label class="grow small">Client ID<TextField aria-label="Client ID" required bind:value={typed.id} /></label>
        <label class="grow small">
          Client secret, if there is one
          <TextField type="password" aria-label="Client secret" bind:value={typed.secret} />
        </label>
      </form>
      <p class="soft small">The secret is not your password. It belongs to the app that you added.</p>
    </Instruction>
  </ol>

  {#snippet actions()}
    <button onclick={onclose}>Not now</button>
    <button class="primary" {form} disabled={typed.id.trim() === ""}>Sign in</button>
  {/snippet}
</Dialog>

<style>
  ol {
    gap: 14px;
    margin: 4px 0;
  }

  label {
    display: grid;
    gap: 2px;
  }
</style>
