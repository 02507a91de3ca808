<!-- @component A link that says it will leave Rehome for the browser. -->
<script lang="ts">
  import type { Snippet } from "svelte";

  import Icon from "./Icon.svelte";

  const { href, children }: { href: string; children: Snippet } = $props();
</script>

<a class="cluster small" {href}>{@render children()}<Icon name="outside" size={14} /></a>

<style>
  a {
    gap: 4px;
    width: fit-content;
    font-weight: 500;
    text-decoration: none;
  }
</style>
