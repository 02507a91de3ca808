<!-- @component The person's own history, to read, search and take away, wherever the move stands. -->
<script lang="ts">
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Icon from "../../components/Icon.svelte";
  import Screen from "../../components/Screen.svelte";
  import { firstKind } from "../../logic/browse";
  import { isBackup, positionOf, whose } from "../../logic/journey";
  import { goTo } from "../../state/place.svelte";
  import ArchiveDialog from "../exports/ArchiveDialog.svelte";
  import SiteDialog from "../exports/SiteDialog.svelte";
  import Saved from "./Saved.svelte";

  const { status }: { status: MoveStatus } = $props();

  const hasPosts = $derived(firstKind(status) === "post");
  const from = $derived(status.practice ? "the practice account" : whose(status.source));
  let making = $state<"archive" | "site">();

  function close() {
    making = undefined;
  }

  function showMove() {
    goTo({ at: "move", id: status.id });
  }
</script>

<Screen
  position={positionOf(status)}
  detour
  title={hasPosts ? "Your posts" : "What Rehome has saved"}
  lead="From {from}. {hasPosts ? 'Private posts are here too: only' : 'Only'} you can see this page."
>
  <Saved {status} />
  {#if making === "archive"}<ArchiveDialog {status} onclose={close} />{/if}
  {#if making === "site"}<SiteDialog {status} onclose={close} />{/if}

  {#snippet aside()}
    <button class="quiet" onclick={showMove}>
      <Icon name="back" size={16} />Go to the {isBackup(status) ? "backup" : "move"}
    </button>
  {/snippet}
  {#snippet actions()}
    <button onclick={() => (making = "archive")}><Icon name="save" />Save an archive…</button>
    {#if hasPosts}<button onclick={() => (making = "site")}><Icon name="globe" />Make a website…</button>{/if}
  {/snippet}
</Screen>
