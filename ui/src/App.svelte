<!-- @component Chooses the screen, and looks after what holds everywhere: links, notices and closing. -->
<script lang="ts">
  import { keepFocus } from "./attachments/focus";
  import * as backend from "./backend";
  import Notices from "./components/Notices.svelte";
  import Accounts from "./screens/accounts/Accounts.svelte";
  import Home from "./screens/home/Home.svelte";
  import Move from "./screens/Move.svelte";
  import { clientDocument } from "./state/client-document.svelte";
  import { inBackground, notices } from "./state/notices.svelte";
  import { place } from "./state/place.svelte";

  const current = $derived(place());

  inBackground(clientDocument.load());

  $effect(() =>
    backend.onNotice(({ message }) => {
      notices.show(message);
    }),
  );

  /** Every link, whether Rehome's or a post's, opens in the system browser. */
  function followLink(event: MouseEvent) {
    const link = event.target instanceof Element ? event.target.closest("a") : null;
    if (!link?.href) return;
    event.preventDefault();
    inBackground(backend.openLink(link.href));
  }

  function closeOnShortcut(event: KeyboardEvent) {
    if ((event.ctrlKey || event.metaKey) && event.key === "w") inBackground(backend.closeWindow());
  }
</script>

<svelte:document onclick={followLink} onkeydown={closeOnShortcut} />
<svelte:body {@attach keepFocus} />

{#key current}
  {#if current.at === "home"}
    <Home />
  {:else if current.at === "accounts"}
    <Accounts purpose={current.purpose} />
  {:else}
    <Move id={current.id} browsing={current.at === "browse"} />
  {/if}
{/key}
<Notices />
