<!-- @component A short cut that only a practice move offers. -->
<script lang="ts">
  import type { Snippet } from "svelte";

  import Callout from "./Callout.svelte";

  interface Props {
    label: string;
    disabled: boolean;
    onclick: () => void;
    children: Snippet;
  }

  const { label, disabled, onclick, children }: Props = $props();
</script>

<Callout tone="practice" icon="practice">
  <p>{@render children()}</p>
  <div><button class="compact" {disabled} {onclick}>{label}</button></div>
</Callout>
