<!-- @component Where the saved copy of the account is. -->
<script lang="ts">
  import * as backend from "../../backend";
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Fact from "../../components/Fact.svelte";
  import Icon from "../../components/Icon.svelte";
  import { unsaved } from "../../logic/exports";
  import { t } from "../../messages";
  import { inBackground } from "../../state/notices.svelte";

  const { status }: { status: MoveStatus } = $props();

  const partial = $derived(unsaved(status.files) > 0);

  function show() {
    inBackground(backend.showFolder(status.id));
  }
</script>

<Fact icon="archive" tone="good" title={t("end.vault")}>
  {#if partial}{t("end.vaultPartial")}{/if}
  {t("end.vaultPrivate")}
  {#snippet action()}
    <button class="compact" title={status.folder} onclick={show}>
      <Icon name="folder" size={16} />{t("common.showFolder")}
    </button>
  {/snippet}
</Fact>
