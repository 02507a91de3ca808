<!-- @component What to do on the old server's page, with the new account's address in the form that it takes. -->
<script lang="ts">
  import type { Checklist } from "../../bindings/Checklist";
  import CopyField from "../../components/CopyField.svelte";

  const { list }: { list: Checklist } = $props();
</script>

<div class="stack">
  <div>
    <strong>What to do on that page</strong>
    <p class="small">{list.instructions}</p>
  </div>
  <div>
    <p class="soft small">If it asks for your new account, paste exactly this:</p>
    <CopyField value={list.target} label="Your new address" />
  </div>
</div>
