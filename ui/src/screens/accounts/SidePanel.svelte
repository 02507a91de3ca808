<!-- @component One side's card: the address field, then what was found there and its sign-in. -->
<script lang="ts">
  import type { AccountCard } from "../../bindings/AccountCard";
  import Callout from "../../components/Callout.svelte";
  import Failure from "../../components/Failure.svelte";
  import Handle from "../../components/Handle.svelte";
  import Icon from "../../components/Icon.svelte";
  import SignIn from "../../components/sign-in/SignIn.svelte";
  import { counted, size } from "../../logic/format";
  import type { Pairing } from "../../logic/pairing";
  import type { FileSet } from "../../state/file-set.svelte";
  import AddFiles from "./AddFiles.svelte";
  import AddressForm from "./AddressForm.svelte";
  import Identity from "./Identity.svelte";
  import type { Side } from "./side.svelte";

  interface Props {
    side: Side;
    /** The old side may have files, in place of its account or beside it. */
    files: FileSet | undefined;
    /** Whether files are being dragged over the window. */
    dropping: boolean;
    title: string;
    /** Practice accounts are given, so there is nothing to change or sign out of. */
    practice: boolean;
    /** Whether this side is the next that needs the person. */
    next: boolean;
    pairing: Pairing;
  }

  const { side, files, dropping, title, practice, next, pairing }: Props = $props();

  const { account } = $derived(side);
  const card = $derived(files?.card);
  /** Whether the address field is wanted, although there are files. */
  let finding = $state(false);

  function change() {
    finding = false;
    side.change();
  }
</script>

<section class={["card stack", { dropping }]} aria-label={title}>
  <div class="line head">
    <h2 class="caption grow">{title}</h2>
    {#if card && (account ?? finding)}
      <button class="link small" onclick={change}>Use only my files</button>
    {:else if account && !practice}
      <button class="link small" onclick={change}>Change</button>
    {/if}
  </div>

  {#if card && !account && !finding}
    <Identity
      {...card}
      name={card.name || (card.handle === null ? "Your files" : "")}
      initialOf={card.name || card.handle}
      detail="{counted(card.files.length, 'file')} · {size(card.bytes)}"
    />
    <div class="foot cluster">
      <p class="grow"><span class="badge good"><Icon name="check" size={14} />No sign-in needed</span></p>
      <button class="link small" onclick={() => (finding = true)}>Add my old account too</button>
    </div>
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
  {#if account}<Failure message={side.action.error} />{/if}

  {#if files && !card}
    <div class="more stack small">
      <p class="soft">
        {#if account}
          <strong>Have files as well?</strong> Rehome can merge an archive or lists with this account.
        {:else}
          <strong>Is the server gone?</strong> Drop whatever you downloaded from it on this window: an archive, lists of follows
          or blocks, or a whole folder.
        {/if}
      </p>
      <AddFiles {files} />
    </div>
  {:else if !account && side.role === "destination"}
    <p class="more soft small">
      <strong>No new account yet?</strong> Sign up on the new server’s website first, then come back here. It can be empty.
    </p>
  {/if}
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

  .more {
    margin-top: 8px;
    padding-top: 14px;
    border-top: 1px solid var(--line);
  }

  .foot {
    margin-top: auto;
    padding-top: 4px;
  }
</style>
