<!-- @component The frame of a step that the person takes on the new server's page: open it, then have it checked. -->
<script lang="ts" module>
  import { SvelteSet } from "svelte/reactivity";

  /** Kept outside the component, which the progress of each check replaces for a moment. */
  const visited = new SvelteSet<string>();
</script>

<script lang="ts">
  import type { Snippet } from "svelte";

  import * as backend from "../../backend";
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Icon from "../../components/Icon.svelte";
  import Screen from "../../components/Screen.svelte";
  import { positionOf } from "../../logic/journey";
  import { canCancel, waitsForImportPage } from "../../logic/status";
  import { t } from "../../messages";
  import { openMove } from "../../state/move";
  import { inBackground } from "../../state/notices.svelte";
  import Attention from "../Attention.svelte";
  import CancelImport from "../CancelImport.svelte";

  const { status, title, lead, children }: { status: MoveStatus; title: string; lead: string; children: Snippet } =
    $props();

  const move = openMove();
  const turn = $derived(`${status.id} ${status.stage}`);
  /** Any other halt brings its own remedy, which is then the main action. */
  const free = $derived(waitsForImportPage(status));
  const opened = $derived(visited.has(turn));

  function open() {
    if (status.import_page === null) return;
    visited.add(turn);
    inBackground(backend.openLink(status.import_page));
  }

  function check() {
    move.start("resume");
  }
</script>

<Screen position={positionOf(status)} {title} {lead}>
  <Attention {status} />
  {@render children()}

  {#snippet aside()}
    {#if canCancel(status)}<CancelImport {status} />{/if}
  {/snippet}
  {#snippet actions()}
    <button class={{ primary: free && !opened }} onclick={open}>
      {t("common.openImportPage")}<Icon name="outside" size={16} />
    </button>
    <button class={{ primary: free && opened }} disabled={move.busy || !free} onclick={check}>
      {t("serverImport.check")}
    </button>
  {/snippet}
</Screen>
