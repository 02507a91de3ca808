<!-- @component Signs in to one account through the browser, with ways out if the browser does not come back. -->
<script lang="ts">
  import { onDestroy } from "svelte";

  import type { AccountCard } from "../bindings/AccountCard";
  import type { ReturnPath } from "../bindings/ReturnPath";
  import type { Role } from "../bindings/Role";
  import { SignInFlow } from "../state/sign-in.svelte";
  import Failure from "./Failure.svelte";
  import Icon from "./Icon.svelte";
  import Spinner from "./Spinner.svelte";

  interface Props {
    address: string;
    side: Role;
    /** Whether signing in is the next thing to do on this screen. */
    primary: boolean;
    onsignedin: (account: AccountCard) => void;
  }

  const { address, side, primary, onsignedin }: Props = $props();

  const flow = new SignInFlow();
  let copied = $state<string>();
  let field = $state<HTMLInputElement>();

  async function start(returnPath: ReturnPath | null) {
    const account = await flow.start(address, side, returnPath);
    if (account) onsignedin(account);
  }

  function stop() {
    flow.stop();
  }

  async function copy(url: string) {
    // Selected too, so that it can be copied by hand where the clipboard is refused.
    field?.select();
    copied = await navigator.clipboard.writeText(url).then(
      () => url,
      () => undefined,
    );
  }

  onDestroy(stop);
</script>

<div class="stack">
  {#if flow.waiting}
    {@const { url } = flow.waiting}
    <Spinner label="Waiting for you in your browser…" />
    <p class="small">Sign in there and allow Rehome. If no page opened, paste this link into your browser:</p>
    <div class="cluster">
      <input bind:this={field} class="grow small" type="text" readonly value={url} aria-label="Sign-in link" />
      <button onclick={() => copy(url)}>{copied === url ? "Copied" : "Copy link"}</button>
    </div>
    <div class="cluster ways-out small">
      <button class="link" onclick={() => start("loopback")}>The browser didn’t bring me back</button>
      <button class="link" onclick={stop}>Not now</button>
    </div>
  {:else}
    <Failure message={flow.error} />
    <button class={{ primary }} disabled={flow.opening} onclick={() => start(null)}>
      {flow.opening ? "Opening your browser…" : "Sign in with your browser"}<Icon name="outside" size={16} />
    </button>
    <p class="soft small">
      Rehome never sees your password.
      {#if side === "source"}It only asks to read this account.{/if}
    </p>
  {/if}
</div>

<style>
  .ways-out {
    justify-content: space-between;
  }
</style>
