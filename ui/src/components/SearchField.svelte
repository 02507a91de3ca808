<!-- @component A search box that waits for a pause in the typing. An empty box reports null. -->
<script lang="ts">
  import { onDestroy } from "svelte";

  import Icon from "./Icon.svelte";

  const PAUSE_MILLISECONDS = 250;

  const { label, onsearch }: { label: string; onsearch: (text: string | null) => void } = $props();

  let timer: number | undefined;

  function typed(text: string) {
    clearTimeout(timer);
    timer = window.setTimeout(onsearch, PAUSE_MILLISECONDS, text.trim() || null);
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
    oninput={(event) => {
      typed(event.currentTarget.value);
    }}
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
    left: 11px;
    display: flex;
  }

  input[type="search"] {
    width: 100%;
    padding-left: 34px;
  }
</style>
