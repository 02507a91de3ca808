<!-- @component The wait for the browser, with ways out if it does not come back. -->
<script lang="ts">
  import type { SignIn } from "../../bindings/SignIn";
  import type { SignInTerms } from "../../bindings/SignInTerms";
  import { ONE_HOUR, otherFlow } from "../../logic/sign-in";
  import { t } from "../../messages";
  import type { Variation } from "../../state/sign-in.svelte";
  import CopyField from "../CopyField.svelte";
  import Spinner from "../Spinner.svelte";

  interface Props {
    signIn: SignIn;
    terms: SignInTerms;
    onretry: (variation: Variation) => Promise<void>;
    onstop: () => void;
  }

  const { signIn, terms, onretry, onstop }: Props = $props();

  const other = $derived(otherFlow(terms, signIn.flow));
</script>

<Spinner label={t("signIn.waiting")} />
<p class="small">{t("signIn.waitingHint")}</p>
<CopyField value={signIn.url} label={t("signIn.link")} />
<p class="soft small">
  {#if signIn.flow === "one_hour" && terms.flows[0] !== "one_hour"}{ONE_HOUR}{/if}
  {t("signIn.changedMind")}
</p>
<div class="ways-out small">
  <div>
    {#if other}
      <button class="link" onclick={() => onretry({ flow: other, returnPath: null })}>
        {t("signIn.tryAnotherWay")}
      </button>
    {/if}
    <button class="link" onclick={() => onretry({ flow: signIn.flow, returnPath: "loopback" })}>
      {t("signIn.notBroughtBack")}
    </button>
  </div>
  <button class="compact" onclick={onstop}>{t("common.notNow")}</button>
</div>

<style>
  .ways-out {
    display: flex;
    align-items: end;
    justify-content: space-between;
    gap: 8px;
  }

  .link {
    display: flex;
  }
</style>
