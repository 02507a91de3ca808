<!-- @component A search box that waits for a pause in the typing. An empty box reports null. -->
<script lang="ts">
  import { onDestroy } from "svelte";

  import Icon from "./Icon.svelte";

  const PAUSE_MILLISECONDS = 250;

  const { label, onsearch }: { label: string; onsearch: (text: string | null) => void } = $props();

  let timer: number | undefined;
  /** While Chinese or Japanese is being composed, the box holds sounds that are not yet the word. */
  let composing = false;

  function typed({ currentTarget }: { currentTarget: HTMLInputElement }) {
    clearTimeout(timer);
    if (!composing) timer = window.setTimeout(onsearch, PAUSE_MILLISECONDS, currentTarget.value.trim() || null);
  }

  function startComposing() {
    composing = true;
    clearTimeout(timer);
  }

  function endComposing(event: { currentTarget: HTMLInputElement }) {
    composing = false;
    typed(event);
  }

  onDestroy(() => {
    clearTimeout(timer);
  });
</script>

<div>
  <span class="soft"><Icon name="search" size={16} /></span>
  <input
    type="search"
    dir="auto"
    aria-label={label}
    placeholder={label}
    oninput={typed}
    oncompositionstart={startComposing}
    oncompositionend={endComposing}
  />
</div>

<style>
  div {
    position: relative;
    flex: 1 1 auto;
  }

  span {
    position: absolute;
    top: 10px;
    inset-inline-start: 11px;
    display: flex;
  }

  input[type="search"] {
    width: 100%;
    padding-left: 34px;
  }

  /* The field takes its direction from what is typed, so logical padding would part from the icon. */
  :global([dir="rtl"]) input[type="search"] {
    padding: 0 34px 0 11px;
  }
</style>
