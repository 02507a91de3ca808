<!-- @component The end of a move whose old server cannot send the followers on. -->
<script lang="ts">
  import type { Checklist } from "../../bindings/Checklist";
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Fact from "../../components/Fact.svelte";
  import Screen from "../../components/Screen.svelte";
  import { positionOf } from "../../logic/journey";
  import { t } from "../../messages";
  import { goHome } from "../../state/place.svelte";
  import Attention from "../Attention.svelte";
  import CancelImport from "../CancelImport.svelte";
  import Announcement from "../end/Announcement.svelte";
  import Belongings from "../end/Belongings.svelte";

  interface Props {
    status: MoveStatus;
    list: Checklist;
    checking: boolean;
    recheck: () => void;
  }

  const { status, list, checking, recheck }: Props = $props();
</script>

<Screen position={positionOf(status)} title={t("finish.noMoveTitle")} lead={t("finish.noMoveLead")}>
  <Attention {status} />
  <ul class="card rows">
    <Fact icon="follower" tone="caution" title={t("finish.whyNoMove")}>
      {list.instructions}
      {#snippet action()}
        <button class="compact" disabled={checking} onclick={recheck}>{t("common.checkAgain")}</button>
      {/snippet}
    </Fact>
    <Announcement title={t("finish.instead")} text={list.announcement} />
  </ul>
  <Belongings {status} />

  {#snippet aside()}
    <CancelImport {status} />
  {/snippet}
  {#snippet actions()}
    <button class="primary" onclick={goHome}>{t("common.done")}</button>
  {/snippet}
</Screen>
