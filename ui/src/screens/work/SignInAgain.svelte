<!-- @component Signs in again to an account of a move under way. -->
<script lang="ts">
  import type { Snippet } from "svelte";

  import * as backend from "../../backend";
  import type { AccountCard } from "../../bindings/AccountCard";
  import type { Role } from "../../bindings/Role";
  import SignIn from "../../components/sign-in/SignIn.svelte";
  import Spinner from "../../components/Spinner.svelte";
  import { t } from "../../messages";
  import { Resource } from "../../state/resource.svelte";
  import { whenever } from "../../state/whenever.svelte";

  interface Props {
    address: string;
    side: Role;
    onsignedin: () => void;
    /** For someone who can no longer sign in. */
    children?: Snippet;
  }

  const { address, side, onsignedin, children }: Props = $props();

  const account = new Resource<AccountCard>();
  /** A sign-in that runs out every hour is no sign of a lost account. */
  const routine = $derived(account.value?.sign_in.flows[0] === "one_hour");
  const ask = () => void account.load(backend.inspect(address, side));

  whenever(() => address, ask);
</script>

{#if account.loading}
  <Spinner label={t("work.askingServer")} />
{:else if account.error}
  <div class="stack">
    <p>{account.error}</p>
    <div><button class="primary" onclick={ask}>{t("common.tryAgain")}</button></div>
  </div>
{:else if account.value}
  <SignIn account={account.value} onlyThisAccount primary {onsignedin} />
{/if}
{#if !account.loading && !routine}{@render children?.()}{/if}
