<!-- @component What to do on the old server's page, with the new account's address in the form that it takes. -->
<script lang="ts">
  import type { Checklist } from "../../bindings/Checklist";
  import CopyField from "../../components/CopyField.svelte";
  import { t } from "../../messages";

  const { list }: { list: Checklist } = $props();
</script>

<div class="stack">
  <div>
    <strong>{t("finish.onThePage")}</strong>
    <p class="small">{list.instructions}</p>
  </div>
  <div>
    <p class="soft small">{t("finish.pasteTarget")}</p>
    <CopyField value={list.target} label={t("finish.newAddress")} />
  </div>
</div>
