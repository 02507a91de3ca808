<!-- @component The end of a backup: what was saved, and where. -->
<script lang="ts">
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Figures from "../../components/Figures.svelte";
  import Screen from "../../components/Screen.svelte";
  import { number } from "../../logic/format";
  import { positionOf } from "../../logic/journey";
  import { countsOf } from "../../logic/status";
  import { t } from "../../messages";
  import { goHome } from "../../state/place.svelte";
  import Attention from "../Attention.svelte";
  import Saved from "../browse/Saved.svelte";
  import PostYears from "../PostYears.svelte";
  import CheckForNew from "../review/CheckForNew.svelte";
  import Problems from "../review/Problems.svelte";
  import Keepsakes from "./Keepsakes.svelte";

  const { status }: { status: MoveStatus } = $props();

  const { counts, files } = $derived(status);
  const posts = $derived(countsOf(status, "post")?.total ?? 0);
  const figures = $derived([
    { label: t("terms.posts"), value: number(posts) },
    { label: t("common.picturesAndVideos"), value: number(files.saved) },
    { label: t("end.otherItems"), value: number(counts.total - posts) },
    ...(files.gone > 0 ? [{ label: t("end.filesGone"), value: number(files.gone) }] : []),
  ]);
</script>

<Screen
  position={positionOf(status)}
  title={t("end.backupTitle")}
  lead={status.source.handle === null ? t("end.savedFiles") : t("end.savedAccount", { handle: status.source.handle })}
>
  <Attention {status} />
  <div class="card rows">
    <div><Figures {figures} /></div>
    <PostYears {status} />
  </div>
  <Problems {status} />
  <Keepsakes {status} />
  <Saved {status} title={t("end.inBackup")} />

  {#snippet actions()}
    <CheckForNew {status} />
    <button class="primary" onclick={goHome}>{t("common.done")}</button>
  {/snippet}
</Screen>
