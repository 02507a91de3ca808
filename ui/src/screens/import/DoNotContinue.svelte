<!-- @component Warns of the one button on the import page that leads somewhere irreversible. -->
<script lang="ts">
  import Callout from "../../components/Callout.svelte";
  import { t } from "../../messages";
</script>

<Callout tone="caution">
  <p>
    <strong>{t("serverImport.doNotContinue")}</strong>
    {t("serverImport.doNotContinueWhy")}
  </p>
</Callout>
