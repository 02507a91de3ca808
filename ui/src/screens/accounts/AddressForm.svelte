<!-- @component Asks where an account is. -->
<script lang="ts">
  import Failure from "../../components/Failure.svelte";
  import Spinner from "../../components/Spinner.svelte";
  import TextField from "../../components/TextField.svelte";
  import { t } from "../../messages";
  import type { Side } from "./side.svelte";

  const { side, primary }: { side: Side; primary: boolean } = $props();

  const id = $props.id();
  const old = $derived(side.role === "source");

  function submit(event: SubmitEvent) {
    event.preventDefault();
    if (side.typed.trim()) side.find();
  }
</script>

<form class="stack" onsubmit={submit}>
  <label for={id}><strong>{t("accounts.address")}</strong></label>
  <div class="cluster">
    <TextField
      {id}
      class="grow"
      required
      placeholder={old ? t("accounts.oldExample") : t("accounts.newExample")}
      bind:value={() => side.typed, (text) => (side.typed = text)}
    />
    <button class={{ primary }} disabled={side.action.busy}>{t("accounts.find")}</button>
  </div>
  {#if side.action.busy}<Spinner label={t("accounts.looking")} />{/if}
  <Failure message={side.action.error} />
</form>
