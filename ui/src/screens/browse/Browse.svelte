<!-- @component The person's own history, to read, search and take away, wherever the move stands. -->
<script lang="ts">
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Icon from "../../components/Icon.svelte";
  import Screen from "../../components/Screen.svelte";
  import { firstKind } from "../../logic/browse";
  import { positionOf } from "../../logic/journey";
  import { isBackup } from "../../logic/status";
  import { t } from "../../messages";
  import { openMove } from "../../state/move";
  import { goTo } from "../../state/place.svelte";
  import ArchiveDialog from "../exports/ArchiveDialog.svelte";
  import SiteDialog from "../exports/SiteDialog.svelte";
  import Saved from "./Saved.svelte";

  const { status }: { status: MoveStatus } = $props();

  const { reload } = openMove();
  const hasPosts = $derived(firstKind(status) === "post");
  const { handle } = $derived(status.source);
  const from = $derived(
    status.practice
      ? t("browse.fromPractice")
      : handle === null
        ? t("browse.fromFiles")
        : t("browse.fromAccount", { handle }),
  );
  const privacy = $derived(hasPosts ? t("browse.privateWithPosts") : t("browse.private"));
  let making = $state<"archive" | "site">();

  function close() {
    making = undefined;
  }

  function showMove() {
    goTo({ at: "move", id: status.id });
  }
</script>

<Screen
  position={positionOf(status)}
  detour
  title={hasPosts ? t("browse.postsTitle") : t("browse.title")}
  lead="{from} {privacy}"
>
  <Saved {status} />
  {#if making === "archive"}<ArchiveDialog {status} {reload} onclose={close} />{/if}
  {#if making === "site"}<SiteDialog {status} onclose={close} />{/if}

  {#snippet aside()}
    <button class="quiet" onclick={showMove}>
      <Icon name="back" size={16} />{isBackup(status) ? t("browse.toBackup") : t("browse.toMove")}
    </button>
  {/snippet}
  {#snippet actions()}
    <button onclick={() => (making = "archive")}><Icon name="save" />{t("common.saveArchive")}</button>
    {#if hasPosts}<button onclick={() => (making = "site")}><Icon name="globe" />{t("common.makeWebsite")}</button>{/if}
  {/snippet}
</Screen>
