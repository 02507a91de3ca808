<!-- @component An account's address. A long one wraps before the server, which is what tells two apart. -->
<script lang="ts">
  const { handle }: { handle: string } = $props();

  const [user, ...server] = $derived(handle.split("@"));
</script>

<bdi>
  {#if server.length > 0}@{user}<wbr />@{server.join("@")}{:else}{handle}{/if}
</bdi>
