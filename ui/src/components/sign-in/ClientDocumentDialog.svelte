<!-- @component Takes the person through putting a client document online. To them, it is the "sign-in file". -->
<script lang="ts">
  import * as backend from "../../backend";
  import { Action } from "../../state/action.svelte";
  import { clientDocument } from "../../state/client-document.svelte";
  import Dialog from "../Dialog.svelte";
  import Failure from "../Failure.svelte";
  import Icon from "../Icon.svelte";
  import Instruction from "../Instruction.svelte";
  import TextField from "../TextField.svelte";
  import GitHubPagesHelp from "./GitHubPagesHelp.svelte";

  interface Props {
    /** The server that is about to be signed in to, if there is one. */
    server?: string;
    /** What a sign-in found wrong with the file in use. */
    fault?: string | undefined;
    onready: () => unknown;
    onclose: () => void;
  }

  const { server, fault, onready, onclose }: Props = $props();

  const work = new Action();
  let typed = $state(clientDocument.address ?? "");
  let saved = $state.raw<{ address: string; path: string }>();
  let tried = $state(false);
  const address = $derived(typed.trim());
  /** The file names its own address, so one saved for another address will not do. */
  const savedTo = $derived(saved?.address === address ? saved.path : undefined);
  const idle = $derived(address !== "" && !work.busy);

  function save() {
    const wanted = address;
    tried = true;
    work.run(async () => {
      const path = await backend.saveClientDocument(wanted);
      if (path !== null) saved = { address: wanted, path };
    });
  }

  function check() {
    tried = true;
    work.run(async () => {
      await clientDocument.use(address);
      onready();
    });
  }
</script>

<Dialog title="Put a small sign-in file online" wide {onclose}>
  <p>
    {server ? `${server} only lets in apps` : "Some servers only let in apps"} that introduce themselves with a file on the
    web. Rehome has no website to keep one on, so it needs your help, once. The file says nothing about you or your account.
  </p>
  <ol class="stack">
    <Instruction title="Choose the address that it will have">
      <TextField
        aria-label="The file’s address"
        placeholder="https://yourname.github.io/rehome.json"
        bind:value={typed}
      />
      <p class="soft small">
        On your own website, or a free one. Begin with https:// and end with .json, so that it is served as JSON.
      </p>
      <GitHubPagesHelp />
    </Instruction>
    <Instruction title="Save the file">
      <div class="line">
        <button class={{ primary: !savedTo }} disabled={!idle} onclick={save}>Save the file…</button>
        {#if savedTo}<p class="grow soft small" role="status">Saved as {savedTo}</p>{/if}
      </div>
    </Instruction>
    <Instruction title="Put it online at that address, then check it">
      <p class="soft small">
        Servers call it a “client document”. Upload it unchanged: Emissary remembers the first file that it sees at an
        address for good, so a changed file needs a new address.
      </p>
    </Instruction>
  </ol>
  <Failure message={tried ? work.error : fault} />

  {#snippet actions()}
    <button onclick={onclose}>Not now</button>
    <button class={{ primary: savedTo }} disabled={!idle} onclick={check}>
      <Icon name="check" />{server ? "Check and sign in" : "Check and use it"}
    </button>
  {/snippet}
</Dialog>

<style>
  ol {
    gap: 14px;
    margin: 4px 0;
  }
</style>
