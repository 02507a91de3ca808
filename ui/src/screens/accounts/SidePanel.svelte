<!-- @component One side's card: the address field, then what was found there and its sign-in. -->
<script lang="ts">
  import type { AccountCard } from "../../bindings/AccountCard";
  import Callout from "../../components/Callout.svelte";
  import Failure from "../../components/Failure.svelte";
  import Handle from "../../components/Handle.svelte";
  import Icon from "../../components/Icon.svelte";
  import Rich from "../../components/Rich.svelte";
  import SignIn from "../../components/sign-in/SignIn.svelte";
  import { size } from "../../logic/format";
  import type { Pairing } from "../../logic/pairing";
  import { rich, t } from "../../messages";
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
      <button class="link small" onclick={change}>{t("accounts.onlyFiles")}</button>
    {:else if account && !practice}
      <button class="link small" onclick={change}>{t("accounts.change")}</button>
    {/if}
  </div>

  {#if card && !account && !finding}
    <Identity
      {...card}
      name={card.name || (card.handle === null ? t("common.yourFiles") : "")}
      initialOf={card.name || card.handle}
      detail={t("common.filesAndSize", { count: card.files.length, size: size(card.bytes) })}
    />
    <div class="foot cluster">
      <p class="grow"><span class="badge good"><Icon name="check" size={14} />{t("accounts.noSignIn")}</span></p>
      <button class="link small" onclick={() => (finding = true)}>{t("accounts.addAccount")}</button>
    </div>
  {:else if account}
    <Identity
      {...account}
      name={account.name ?? account.handle?.split("@")[0] ?? account.server}
      detail={t("accounts.software", account)}
    />
    <div class="foot stack">
      {#if account.signed_in}
        {#if account.replaces !== null}
          {@const { replaces } = account}
          {#snippet typed()}<Handle handle={replaces} />{/snippet}
          <Callout role="status">
            <p class="small">
              <Rich parts={rich("accounts.otherAccount", { typed })} />
            </p>
          </Callout>
        {/if}
        <div class="line">
          <p class="grow" role="status">
            <span class="badge good"><Icon name="check" size={14} />{t("accounts.signedIn")}</span>
          </p>
          {#if !practice}
            <button
              class="link small"
              disabled={side.action.busy}
              onclick={() => {
                side.signOut(account);
              }}
            >
              {t("common.signOut")}
            </button>
          {/if}
        </div>
        {#if account.sign_in_is_temporary && !practice}
          <p class="soft small">
            {t("accounts.noKeyring")}
          </p>
        {/if}
      {:else if pairing.verdict === "depends"}
        <p class="soft small">{t("accounts.findOldFirst", { software: pairing.onlyFrom })}</p>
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
          <strong>{t("accounts.filesToo")}</strong> {t("accounts.filesTooDetail")}
        {:else}
          <strong>{t("accounts.serverGone")}</strong> {t("accounts.serverGoneDetail")}
        {/if}
      </p>
      <AddFiles {files} />
    </div>
  {:else if !account && side.role === "destination"}
    <p class="more soft small">
      <strong>{t("accounts.noNewAccount")}</strong>
      {t("accounts.noNewAccountDetail")}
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
