<!-- @component Looks for the Move for as long as it is shown, and says so if it cannot. -->
<script lang="ts">
  import type { Snippet } from "svelte";

  import * as backend from "../../backend";
  import { t } from "../../messages";
  import { openMove } from "../../state/move";
  import { repeat } from "../../state/repeat.svelte";
  import { Resource } from "../../state/resource.svelte";

  const PAUSE_MILLISECONDS = 3000;

  const { children }: { children: Snippet } = $props();

  const move = openMove();
  const moved = new Resource<boolean>();

  async function look() {
    await moved.load(backend.lookForMove(move.id));
    if (moved.value) await move.reload();
  }

  repeat(look, () => PAUSE_MILLISECONDS);
</script>

{@render children()}
{#if moved.error}<p class="soft small" role="status">{moved.error} {t("finish.keepsLooking")}</p>{/if}
