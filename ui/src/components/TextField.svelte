<!-- @component A field for an address or a code, which the system must not correct or capitalise. -->
<script lang="ts">
  import type { HTMLInputAttributes } from "svelte/elements";

  let { value = $bindable(), ...attributes }: Omit<HTMLInputAttributes, "value"> & { value: string } = $props();
</script>

<input type="text" autocomplete="off" autocapitalize="off" spellcheck="false" {...attributes} bind:value />
