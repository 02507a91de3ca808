<!-- @component Takes the website's address, which is checked before it is added to the new profile. -->
<script lang="ts">
  import * as backend from "../../backend";
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import type { SitePlan } from "../../bindings/SitePlan";
  import Callout from "../../components/Callout.svelte";
  import Failure from "../../components/Failure.svelte";
  import TextField from "../../components/TextField.svelte";
  import { canCancel } from "../../logic/journey";
  import { Resource } from "../../state/resource.svelte";
  import SignInAgain from "../work/SignInAgain.svelte";

  const { status, site, onlinked }: { status: MoveStatus; site: SitePlan; onlinked: () => Promise<void> } = $props();

  const attempt = new Resource<unknown>();
  let typed = $derived(site.link ?? "");

  function link() {
    void attempt.load(backend.linkSite(status.id, typed.trim()).then(onlinked));
  }

  function onsubmit(event: SubmitEvent) {
    event.preventDefault();
    link();
  }
</script>

{#if site.can_link}
  <p class="soft small">
    Rehome checks that the address works, then adds it to the links on your profile.
    {#if canCancel(status)}“Cancel import” removes it again.{/if}
  </p>
  <form class="cluster" {onsubmit}>
    <TextField
      class="grow"
      aria-label="The website’s address"
      placeholder="https://yourname.example/"
      bind:value={typed}
    />
    <button disabled={attempt.loading || typed.trim() === ""}>{attempt.loading ? "Checking…" : "Add the link"}</button>
  </form>
{/if}
{#if !attempt.loading}
  <Failure message={attempt.error} />
  {#if attempt.errorCode === "sign_in_needed" && status.destination?.address}
    <SignInAgain address={status.destination.address} side="destination" onsignedin={link} />
  {/if}
{/if}
{#if site.link !== null}
  <Callout tone="good" icon="check" role="status"><p>Your new profile links to {site.link}</p></Callout>
{/if}
