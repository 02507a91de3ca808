<!-- @component The buttons that open the system's file chooser. -->
<script lang="ts">
  import * as backend from "../../backend";
  import { t } from "../../messages";
  import type { FileSet } from "../../state/file-set.svelte";
  import { inBackground } from "../../state/notices.svelte";

  const { files }: { files: FileSet } = $props();

  const pick = (folders: boolean) => () => {
    inBackground(backend.pickFiles(folders).then((paths) => files.add(paths)));
  };
</script>

<div class="cluster">
  <button class="compact" onclick={pick(false)}>{t("accounts.addFiles")}</button>
  <button class="compact" onclick={pick(true)}>{t("accounts.addFolder")}</button>
</div>
