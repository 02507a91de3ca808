<!-- @component Asks for the id and secret that a server gives when Rehome is registered there by hand. -->
<script lang="ts">
  import { untrack } from "svelte";

  import type { PastedClient } from "../../bindings/PastedClient";
  import { t } from "../../messages";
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

<Dialog title={t("signIn.appTitle")} wide {onclose}>
  <p>{t("signIn.appNeededBy", { server })}</p>
  <ol class="stack">
    <Instruction title={t("signIn.addAppStep")}>
      <p class="soft small">{t("signIn.addAppHint")}</p>
    </Instruction>
    <Instruction title={t("signIn.giveRedirects", { count: redirects.length })}>
      {#each redirects as redirect, index (redirect)}
        <CopyField value={redirect} label={t("signIn.redirect", { position: index + 1 })} />
      {/each}
    </Instruction>
    <Instruction title={t("signIn.pasteStep")}>
      <form id={form} class="line" onsubmit={submit}>
        <label class="grow small">
          {t("signIn.clientId")}<TextField required bind:value={typed.id} />
        </label>
        <label class="grow small">
          {t("signIn.clientSecret")}
          <TextField type="password" bind:value={typed.secret} />
        </label>
      </form>
      <p class="soft small">{t("signIn.secretHint")}</p>
    </Instruction>
  </ol>

  {#snippet actions()}
    <button onclick={onclose}>{t("common.notNow")}</button>
    <button class="primary" {form} disabled={typed.id.trim() === ""}>{t("signIn.submit")}</button>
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
