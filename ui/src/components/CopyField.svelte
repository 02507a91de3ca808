<!-- @component Text to paste somewhere else, with a button that copies it. -->
<script lang="ts">
  const { value, label }: { value: string; label: string } = $props();

  let copied = $state<string>();
  let field = $state<HTMLInputElement>();

  async function copy() {
    // Selected too, so that it can be copied by hand where the clipboard is refused.
    field?.select();
    copied = await navigator.clipboard.writeText(value).then(
      () => value,
      () => undefined,
    );
  }
</script>

<div class="cluster">
  <input bind:this={field} class="grow small" type="text" readonly {value} aria-label={label} />
  <button type="button" onclick={copy}>{copied === value ? "Copied" : "Copy"}</button>
</div>
