<!-- @component A field for an address or a code, which the system must not correct, capitalise or reorder. -->
<script lang="ts">
  import type { HTMLInputAttributes } from "svelte/elements";

  let { value = $bindable(), ...attributes }: Omit<HTMLInputAttributes, "value"> & { value: string } = $props();
</script>

<input type="text" dir="ltr" autocomplete="off" autocapitalize="off" spellcheck="false" {...attributes} bind:value />
