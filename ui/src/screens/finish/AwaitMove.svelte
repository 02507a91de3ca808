<!-- @component The wait while the person is on their old server's page. -->
<script lang="ts">
  import * as backend from "../../backend";
  import type { Checklist } from "../../bindings/Checklist";
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import CopyField from "../../components/CopyField.svelte";
  import ForPractice from "../../components/ForPractice.svelte";
  import Icon from "../../components/Icon.svelte";
  import Route from "../../components/Route.svelte";
  import Screen from "../../components/Screen.svelte";
  import Spinner from "../../components/Spinner.svelte";
  import { positionOf } from "../../logic/journey";
  import { t } from "../../messages";
  import { openMove } from "../../state/move";
  import { inBackground } from "../../state/notices.svelte";
  import Lookout from "./Lookout.svelte";
  import OnThePage from "./OnThePage.svelte";

  interface Props {
    status: MoveStatus;
    list: Checklist;
    page: string;
    onback: () => void;
  }

  const { status, list, page, onback }: Props = $props();

  const move = openMove();

  function openAgain() {
    inBackground(backend.openLink(page));
  }

  function pressForThem() {
    move.act((id) => backend.confirmPracticeMove(id, page).then(() => backend.lookForMove(id)));
  }
</script>

<Screen position={positionOf(status)} title={t("finish.waitTitle")} lead={t("finish.waitLead")}>
  <section class="card rows">
    <div><Route {status} /></div>
    <div><OnThePage {list} /></div>
    <div>
      <Lookout>
        <Spinner label={t("finish.willNotice")} />
      </Lookout>
    </div>
  </section>
  {#if status.practice}
    <ForPractice label={t("finish.pressForMe")} disabled={move.busy} onclick={pressForThem}>
      {t("finish.pressForMeDetail")}
    </ForPractice>
  {/if}
  <details class="small">
    <summary>{t("finish.noPage")}</summary>
    <p class="soft">{t("finish.pasteLink")}</p>
    <CopyField value={page} label={t("finish.pageLink")} />
  </details>

  {#snippet aside()}
    <button onclick={onback}>{t("finish.changedMind")}</button>
  {/snippet}
  {#snippet actions()}
    <button onclick={openAgain}>{t("finish.openAgain")}<Icon name="outside" size={16} /></button>
  {/snippet}
</Screen>
