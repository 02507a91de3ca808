<!-- @component Shows why something did not work, if it did not. -->
<script lang="ts">
  import Callout from "./Callout.svelte";

  const { message }: { message: string | undefined } = $props();

  function reveal(element: HTMLElement) {
    element.scrollIntoView({ block: "nearest" });
  }
</script>

{#if message}
  <Callout tone="caution" role="alert"><p {@attach reveal}>{message}</p></Callout>
{/if}

<style>
  p {
    scroll-margin: 28px;
  }
</style>
