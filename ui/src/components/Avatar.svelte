<!-- @component An account's picture, or its initial where there is none. Files may have neither. -->
<script lang="ts">
  import Icon from "./Icon.svelte";

  const { src, name, size = 44 }: { src: string | null; name: string | null; size?: number } = $props();

  let broken = $state<string | null>(null);
  const initial = $derived(/[\p{L}\p{N}]/u.exec(name ?? "")?.[0].toUpperCase() ?? "");
</script>

<span aria-hidden="true" style:--size="{size}px">
  {#if src && src !== broken}
    <img {src} alt="" onerror={() => (broken = src)} />
  {:else if initial}
    {initial}
  {:else}
    <Icon name="folder" size={size / 2} />
  {/if}
</span>

<style>
  span {
    display: grid;
    flex: none;
    place-items: center;
    width: var(--size);
    height: var(--size);
    overflow: hidden;
    border-radius: 30%;
    background: var(--accent-wash);
    color: var(--accent);
    font-size: calc(var(--size) * 0.42);
    font-weight: 600;
  }

  img {
    width: var(--size);
    height: var(--size);
    object-fit: cover;
  }
</style>
