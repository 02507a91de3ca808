<!-- @component A button that saves something through the system's dialog, and then says where it went. -->
<script lang="ts">
  import { t } from "../messages";
  import { Action } from "../state/action.svelte";
  import Failure from "./Failure.svelte";

  interface Props {
    label: string;
    /** Gives the path, or null if the person picks none. */
    save: () => Promise<string | null>;
  }

  const { label, save }: Props = $props();

  const action = new Action();
  let path = $state<string>();

  function onclick() {
    action.run(async () => (path = (await save()) ?? path));
  }
</script>

<div class="line">
  <button class="compact" disabled={action.busy} {onclick}>{label}</button>
  {#if path}<p class="grow soft small" role="status">{t("common.savedAs", { path })}</p>{/if}
</div>
<Failure message={action.error} />
