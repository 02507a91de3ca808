<!-- @component Takes the website's address, which is checked before it is added to the new profile. -->
<script lang="ts">
  import * as backend from "../../backend";
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import type { SitePlan } from "../../bindings/SitePlan";
  import Callout from "../../components/Callout.svelte";
  import Failure from "../../components/Failure.svelte";
  import TextField from "../../components/TextField.svelte";
  import { canCancel } from "../../logic/status";
  import { t } from "../../messages";
  import { Resource } from "../../state/resource.svelte";
  import SignInAgain from "../work/SignInAgain.svelte";

  const { status, site, onlinked }: { status: MoveStatus; site: SitePlan; onlinked: () => Promise<void> } = $props();

  const attempt = new Resource<unknown>();
  let typed = $derived(site.link ?? "");
  const signInAt = $derived(!attempt.loading && attempt.errorCode === "sign_in_needed" && status.destination?.address);

  function link() {
    void attempt.load(backend.linkSite(status.id, typed.trim()).then(onlinked));
  }

  function onsubmit(event: SubmitEvent) {
    event.preventDefault();
    link();
  }
</script>

<!-- Each state takes the place of the last, since in a small window anything below would be out of sight. -->
{#if site.link !== null}
  <Callout tone="good" icon="check" role="status"><p>{t("exports.linksTo", { address: site.link })}</p></Callout>
{/if}
{#if signInAt}
  <Failure message={attempt.error} />
  <SignInAgain address={signInAt} side="destination" onsignedin={link} />
{:else if site.can_link}
  {#if site.link === null}
    <p class="soft small">
      {t("exports.linkHint")}
      {#if canCancel(status)}{t("exports.linkCancellable")}{/if}
    </p>
  {/if}
  <form class="cluster" {onsubmit}>
    <TextField
      class="grow"
      aria-label={t("exports.siteAddress")}
      placeholder={t("exports.siteAddressExample")}
      bind:value={typed}
    />
    <button disabled={attempt.loading || typed.trim() === "" || typed === site.link}>
      {#if attempt.loading}{t("common.checking")}{:else}{site.link === null
          ? t("exports.addLink")
          : t("exports.changeLink")}{/if}
    </button>
  </form>
  {#if !attempt.loading}<Failure message={attempt.error} />{/if}
{/if}

<style>
  form {
    margin-block: 2px 4px;
  }
</style>
