<!-- @component Takes the person through putting a client document online. To them, it is the "sign-in file". -->
<script lang="ts">
  import { onDestroy } from "svelte";

  import * as backend from "../../backend";
  import { t } from "../../messages";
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
  let dismissed = false;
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
      // A slow host leaves time to press Not now, after which no browser may open.
      if (!dismissed) onready();
    });
  }

  onDestroy(() => (dismissed = true));
</script>

<Dialog title={t("signIn.fileTitle")} wide {onclose}>
  <p>
    {server ? t("signIn.fileNeededBy", { server }) : t("signIn.fileNeededBySome")}
    {t("signIn.fileWhy")}
  </p>
  <ol class="stack">
    <Instruction title={t("signIn.chooseAddress")}>
      <TextField aria-label={t("common.fileAddress")} placeholder={t("signIn.fileAddressExample")} bind:value={typed} />
      <p class="soft small">
        {t("signIn.fileAddressHint")}
      </p>
      <GitHubPagesHelp />
    </Instruction>
    <Instruction title={t("signIn.saveFileStep")}>
      <div class="line">
        <button class={{ primary: !savedTo }} disabled={!idle} onclick={save}>{t("signIn.saveFile")}</button>
        {#if savedTo}<p class="grow soft small" role="status">{t("common.savedAs", { path: savedTo })}</p>{/if}
      </div>
    </Instruction>
    <Instruction title={t("signIn.uploadStep")}>
      <p class="soft small">
        {t("signIn.uploadHint")}
      </p>
    </Instruction>
  </ol>
  <Failure message={tried ? work.error : fault} />

  {#snippet actions()}
    <button onclick={onclose}>{t("common.notNow")}</button>
    <button class={{ primary: savedTo }} disabled={!idle} onclick={check}>
      <Icon name="check" />{server ? t("signIn.checkAndSignIn") : t("common.checkAndUse")}
    </button>
  {/snippet}
</Dialog>

<style>
  ol {
    gap: 14px;
    margin: 4px 0;
  }
</style>
