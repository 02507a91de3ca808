<!-- @component What to do with a website once it is made: look at it, put it online, and link to it. -->
<script lang="ts">
  import * as backend from "../../backend";
  import type { Exported } from "../../bindings/Exported";
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import type { SitePlan } from "../../bindings/SitePlan";
  import Dialog from "../../components/Dialog.svelte";
  import Failure from "../../components/Failure.svelte";
  import Icon from "../../components/Icon.svelte";
  import Instruction from "../../components/Instruction.svelte";
  import { isBackup } from "../../logic/journey";
  import { Action } from "../../state/action.svelte";
  import Outcome from "./Outcome.svelte";
  import SiteLink from "./SiteLink.svelte";

  interface Props {
    status: MoveStatus;
    /** Absent for someone who made it earlier, and has come back to link it. */
    exported: Exported | null;
    site: SitePlan;
    onlinked: () => Promise<void>;
    onclose: () => void;
  }

  const { status, exported, site, onlinked, onclose }: Props = $props();

  const opening = new Action();

  function open() {
    opening.run(() => backend.openSite(status.id));
  }

  function show() {
    opening.run(() => backend.showExport(status.id, "site"));
  }
</script>

<Dialog title={exported ? "Your website is ready" : "Link your website from your new profile"} wide {onclose}>
  {#if exported}
    <Outcome {status} {exported} />
    <ol class="stack">
      <Instruction title="Look it over. So far, only you can see it">
        <div class="cluster">
          <button class="compact" onclick={open}>Open it in your browser<Icon name="outside" size={14} /></button>
          <button class="compact" onclick={show}><Icon name="folder" size={16} />Show folder</button>
        </div>
        <Failure message={opening.error} />
      </Instruction>
      <Instruction title="Put it online, if you like">
        <p class="soft small">
          Use your own web space, or a free one such as Codeberg Pages or GitHub Pages. Upload everything in the folder,
          just as it is. You then get an address to share.
        </p>
      </Instruction>
      {#if site.can_link || site.link !== null}
        <Instruction title="Link it from your new profile"><SiteLink {status} {site} {onlinked} /></Instruction>
      {:else}
        <Instruction title="Tell people where it is">
          <p class="soft small">
            Add its address to your profile.
            {#if !isBackup(status) && status.stage === "planned"}Rehome can do that for you after the copy.{/if}
          </p>
        </Instruction>
      {/if}
    </ol>
  {:else}
    <SiteLink {status} {site} {onlinked} />
  {/if}

  {#snippet actions()}<button class="primary" onclick={onclose}>Done</button>{/snippet}
</Dialog>

<style>
  ol {
    gap: 14px;
    margin-top: 6px;
  }
</style>
