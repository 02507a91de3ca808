<!-- @component List rows that lead to the two exports. -->
<script lang="ts">
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Fact from "../../components/Fact.svelte";
  import { firstKind } from "../../logic/browse";
  import { t } from "../../messages";
  import { openMove } from "../../state/move";
  import ArchiveDialog from "./ArchiveDialog.svelte";
  import SiteDialog from "./SiteDialog.svelte";

  const { status }: { status: MoveStatus } = $props();

  const { reload } = openMove();
  let making = $state<"archive" | "site">();

  function close() {
    making = undefined;
  }
</script>

{#if firstKind(status) === "post"}
  <Fact icon="globe" title={t("exports.siteOffer")}>
    {t("exports.siteOfferDetail")}
    {#snippet action()}
      <button class="compact" onclick={() => (making = "site")}>{t("common.makeWebsite")}</button>
      {#if making === "site"}<SiteDialog {status} onclose={close} />{/if}
    {/snippet}
  </Fact>
{/if}
<Fact icon="save" title={t("exports.archiveOffer")}>
  {t("exports.archiveOfferDetail")}
  {#snippet action()}
    <button class="compact" onclick={() => (making = "archive")}>{t("common.saveArchive")}</button>
    {#if making === "archive"}<ArchiveDialog {status} {reload} onclose={close} />{/if}
  {/snippet}
</Fact>
