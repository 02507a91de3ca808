<!-- @component Takes the person through making old links lead to the copies. To them, an oracle is a "forwarding page". -->
<script lang="ts">
  import * as backend from "../../backend";
  import type { Forwarding } from "../../bindings/Forwarding";
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Dialog from "../../components/Dialog.svelte";
  import Failure from "../../components/Failure.svelte";
  import Instruction from "../../components/Instruction.svelte";
  import SaveButton from "../../components/SaveButton.svelte";
  import { counted } from "../../logic/format";
  import { openMove } from "../../state/move";
  import { Resource } from "../../state/resource.svelte";
  import PageAddress from "./PageAddress.svelte";

  const { status, onclose }: { status: MoveStatus; onclose: () => void } = $props();

  const { id } = openMove();
  const forwarding = new Resource<Forwarding>();
  const reload = () => forwarding.load(backend.forwarding(id));

  void reload();
</script>

<Dialog title="Forward links to your old posts" wide {onclose}>
  <Failure message={forwarding.error} />
  {#if forwarding.value}
    {@const { posts, takes_oracle, oracle } = forwarding.value}
    {@const copies = posts > 0 ? ` and to the copies of ${counted(posts, "public or unlisted post")}` : ""}
    <p>Links that people saved or shared can lead to your new profile{copies}. This is optional.</p>
    <ol class="stack">
      <Instruction title="Save the forwarding files">
        <p class="soft small">They hold only addresses. Anyone who has them can find your unlisted posts.</p>
        <SaveButton label="Choose a folder…" save={() => backend.saveForwarding(id)} />
      </Instruction>
      {#if takes_oracle}
        <Instruction title="Put the file index.html online">
          <p class="soft small">
            Upload it to your own website, or a free one such as Codeberg Pages or GitHub Pages. Choose an address that
            will last: it cannot be changed after the Move.
          </p>
        </Instruction>
        <Instruction title="Give Rehome its address"><PageAddress {status} {oracle} onchange={reload} /></Instruction>
      {:else if oracle}
        <Instruction title="Replace index.html online, if you have copied more since">
          <p class="soft small">Your old server sends visitors to {oracle}, so the page must stay at that address.</p>
        </Instruction>
      {:else}
        <Instruction title="Give them to whoever runs your old server">
          <p class="soft small">
            Only they can forward its links now. They need nginx.conf or Caddyfile, each of which explains itself at the
            top. Ask them to wait until your followers have arrived.
          </p>
        </Instruction>
      {/if}
    </ol>
  {/if}

  {#snippet actions()}<button onclick={onclose}>Close</button>{/snippet}
</Dialog>

<style>
  ol {
    gap: 16px;
    margin-top: 6px;
  }
</style>
