<!-- @component One side's card: the address field, then what was found there and its sign-in. -->
<script lang="ts">
  import * as backend from "../../backend";
  import type { AccountCard } from "../../bindings/AccountCard";
  import Callout from "../../components/Callout.svelte";
  import Failure from "../../components/Failure.svelte";
  import Handle from "../../components/Handle.svelte";
  import Icon from "../../components/Icon.svelte";
  import SignIn from "../../components/sign-in/SignIn.svelte";
  import { size } from "../../logic/format";
  import type { Pairing } from "../../logic/pairing";
  import AddressForm from "./AddressForm.svelte";
  import Identity from "./Identity.svelte";
  import type { Side } from "./side.svelte";

  interface Props {
    side: Side;
    title: string;
    /** Practice accounts are given, so there is nothing to change or sign out of. */
    practice: boolean;
    /** Whether this side is the next that needs the person. */
    next: boolean;
    pairing: Pairing;
  }

  const { side, title, practice, next, pairing }: Props = $props();

  const { account, archive } = $derived(side);
  let dropping = $state(false);

  $effect(() => {
    if (side.role !== "source" || practice) return;
    return backend.onFileDrag({
      hover: (over) => (dropping = over),
      drop: ([path]) => {
        if (path) side.openArchive(path);
      },
    });
  });

  function change() {
    side.change();
  }
</script>

<section class={["card stack", { dropping }]} aria-label={title}>
  <div class="line head">
    <h2 class="caption grow">{title}</h2>
    {#if (account ?? archive) && !practice}<button class="link small" onclick={change}>Change</button>{/if}
  </div>

  {#if archive}
    <Identity {...archive} detail="Archive · {size(archive.bytes)}" />
    <p class="foot"><span class="badge good"><Icon name="check" size={14} />Ready, with no sign-in</span></p>
  {:else if account}
    <Identity
      {...account}
      name={account.name ?? account.handle?.split("@")[0] ?? account.server}
      detail="{account.software} {account.version}"
    />
    <div class="foot stack">
      {#if account.signed_in}
        {#if account.replaces !== null}
          <Callout role="status">
            <p class="small">
              You typed <Handle handle={account.replaces} />, but your server signed you in to the account above, so
              Rehome will use that one. If it is not the one you meant, sign out and try again.
            </p>
          </Callout>
        {/if}
        <div class="line">
          <p class="grow" role="status"><span class="badge good"><Icon name="check" size={14} />Signed in</span></p>
          {#if !practice}
            <button
              class="link small"
              disabled={side.action.busy}
              onclick={() => {
                side.signOut(account);
              }}
            >
              Sign out
            </button>
          {/if}
        </div>
        {#if account.sign_in_is_temporary && !practice}
          <p class="soft small">
            This computer has no safe place to keep a sign-in, so Rehome will ask again after you quit.
          </p>
        {/if}
      {:else if pairing.verdict === "depends"}
        <p class="soft small">Find your old account first: this server only takes accounts from {pairing.onlyFrom}.</p>
      {:else if pairing.verdict === "possible"}
        {#if side.afterSignOut}<Callout role="status"><p class="small">{side.afterSignOut}</p></Callout>{/if}
        <SignIn {account} primary={next} onsignedin={(signedIn: AccountCard) => (side.account = signedIn)} />
      {/if}
    </div>
  {:else}
    <AddressForm {side} primary={next} />
  {/if}
  {#if account ?? archive}<Failure message={side.action.error} />{/if}
</section>

<style>
  section {
    padding: 12px 16px 16px;
  }

  .dropping {
    outline: 2px dashed var(--accent);
    background: var(--accent-wash);
  }

  .head {
    min-height: 24px;
  }

  .foot {
    margin-top: auto;
    padding-top: 4px;
  }
</style>
