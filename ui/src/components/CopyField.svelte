<!-- @component Text to paste somewhere else, with a button that copies it. -->
<script lang="ts">
  import { t } from "../messages";

  const { value, label, multiline = false }: { value: string; label: string; multiline?: boolean } = $props();

  let copied = $state<string>();
  let field = $state<HTMLInputElement | HTMLTextAreaElement>();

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
  {#if multiline}
    <textarea bind:this={field} class="grow small" dir="auto" rows="4" readonly {value} aria-label={label}></textarea>
  {:else}
    <input bind:this={field} class="grow small" type="text" dir="ltr" readonly {value} aria-label={label} />
  {/if}
  <button type="button" onclick={copy}>
    {copied === value ? t("common.copiedToClipboard") : t("common.copyToClipboard")}
  </button>
</div>
