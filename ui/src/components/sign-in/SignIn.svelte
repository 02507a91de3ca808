<!-- @component Signs in to one account through the browser, after whatever its server needs first. -->
<script lang="ts">
  import { onDestroy } from "svelte";

  import type { AccountCard } from "../../bindings/AccountCard";
  import type { PastedClient } from "../../bindings/PastedClient";
  import { hostOf, needOf, ONE_HOUR } from "../../logic/sign-in";
  import { t } from "../../messages";
  import { clientDocument } from "../../state/client-document.svelte";
  import { BrowserSignIn, type Variation } from "../../state/sign-in.svelte";
  import Failure from "../Failure.svelte";
  import Icon from "../Icon.svelte";
  import ClientDocumentDialog from "./ClientDocumentDialog.svelte";
  import ClientIdDialog from "./ClientIdDialog.svelte";
  import Waiting from "./Waiting.svelte";

  interface Props {
    account: AccountCard;
    /** A move under way cannot change accounts, whichever one the server grants. */
    onlyThisAccount?: boolean;
    /** Whether signing in is the next thing to do on this screen. */
    primary: boolean;
    onsignedin: (account: AccountCard) => void;
  }

  const { account, onlyThisAccount = false, primary, onsignedin }: Props = $props();

  const signIn = new BrowserSignIn();
  const server = $derived(hostOf(account.server));
  let client = $state.raw<PastedClient | null>(null);
  /** A pasted id may be why the last attempt failed, so it is shown again before it is used again. */
  const need = $derived(client ? "client_id" : needOf(account.sign_in, clientDocument.address));

  async function start({ flow = null, returnPath = null }: Partial<Variation> = {}) {
    const { address, role } = account;
    const signedIn = await signIn.start(
      { address, role, flow, client, only_this_account: onlyThisAccount },
      returnPath,
    );
    if (signedIn) onsignedin(signedIn);
  }

  function begin() {
    if (need) signIn.askFor(need);
    else void start();
  }

  function startAs(pasted: PastedClient) {
    client = pasted;
    void start();
  }

  function stop() {
    signIn.stop();
  }

  onDestroy(stop);
</script>

<div class="stack">
  {#if signIn.waiting}
    <Waiting signIn={signIn.waiting} terms={account.sign_in} onretry={(how: Variation) => start(how)} onstop={stop} />
  {:else}
    <Failure message={signIn.error} />
    <button class={{ primary }} disabled={signIn.opening} onclick={begin}>
      {#if signIn.opening}{t("signIn.opening")}
      {:else if need}{t("signIn.setUp")}
      {:else}{t("signIn.withBrowser")}<Icon name="outside" size={16} />{/if}
    </button>
    <p class="soft small">
      {#if need}{t("signIn.extraSteps")}
      {:else if account.sign_in.flows[0] === "one_hour"}{ONE_HOUR}{/if}
      {t("signIn.noPassword")}
    </p>
  {/if}
</div>

{#if signIn.needs === "client_document"}
  <ClientDocumentDialog {server} fault={signIn.fault} onready={() => start()} onclose={stop} />
{:else if signIn.needs === "client_id"}
  <ClientIdDialog {server} redirects={account.sign_in.redirect_uris} {client} onready={startAs} onclose={stop} />
{/if}
