<!-- @component The two things that can be done about failed items. -->
<script lang="ts">
  import * as backend from "../../backend";
  import type { Selection } from "../../bindings/Selection";
  import { t } from "../../messages";
  import { openMove } from "../../state/move";

  interface Props {
    selection: Selection;
    /** For blocks that would end a follow, to retry is to consent, so the buttons say so. */
    needsConsent: boolean;
  }

  const { selection, needsConsent }: Props = $props();

  const move = openMove();
  const send = (command: typeof backend.retry) => () => {
    move.act((id) => command(id, selection));
  };
</script>

<div class="cluster">
  {#if !needsConsent}<button class="compact" disabled={move.busy} onclick={send(backend.retry)}>
      {t("review.retry")}
    </button>
  {:else if selection.by === "cause"}<button class="compact danger" disabled={move.busy} onclick={send(backend.retry)}>
      {t("review.blockAnyway")}
    </button>{/if}
  <button class="compact" disabled={move.busy} onclick={send(backend.skip)}>{t("review.skip")}</button>
</div>
