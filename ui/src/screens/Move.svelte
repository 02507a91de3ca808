<!-- @component Follows one move, and shows the screen for wherever it stands, or its saved posts. -->
<script lang="ts">
  import { takeFocus } from "../attachments/focus";
  import * as backend from "../backend";
  import type { MoveId } from "../bindings/MoveId";
  import Failure from "../components/Failure.svelte";
  import { screenOf, type MoveScreen } from "../logic/journey";
  import { pauseBeforeLooking } from "../logic/polling";
  import { t } from "../messages";
  import { live } from "../state/live.svelte";
  import { setOpenMove } from "../state/move";
  import { inBackground } from "../state/notices.svelte";
  import { goHome } from "../state/place.svelte";
  import Afterwards from "./afterwards/Afterwards.svelte";
  import Browse from "./browse/Browse.svelte";
  import Backup from "./end/Backup.svelte";
  import Cancelled from "./end/Cancelled.svelte";
  import Finish from "./finish/Finish.svelte";
  import Follow from "./follow/Follow.svelte";
  import Import from "./import/Import.svelte";
  import UndoImport from "./import/UndoImport.svelte";
  import Plan from "./plan/Plan.svelte";
  import SaveDiagnostics from "./records/SaveDiagnostics.svelte";
  import Review from "./review/Review.svelte";
  import Work from "./work/Work.svelte";

  const SCREENS = {
    work: Work,
    plan: Plan,
    import: Import,
    undo: UndoImport,
    review: Review,
    backup: Backup,
    follow: Follow,
    finish: Finish,
    afterwards: Afterwards,
    cancelled: Cancelled,
  } satisfies Record<MoveScreen, unknown>;

  const { id, browsing }: { id: MoveId; browsing: boolean } = $props();

  const { resource: status, reload } = live(
    () => backend.status(id),
    (move) => pauseBeforeLooking([move]),
  );
  let busy = $state(false);

  function act(command: (id: MoveId) => Promise<unknown>) {
    busy = true;
    const settle = () => reload().then(() => (busy = false));
    inBackground(command(id).finally(settle));
  }

  setOpenMove({
    get id() {
      return id;
    },
    get busy() {
      return busy;
    },
    act,
    reload,
    start(task) {
      act(() => backend.start(id, task));
    },
  });
</script>

{#if status.value}
  {@const Current = browsing ? Browse : SCREENS[screenOf(status.value)]}
  <Current status={status.value} />
{:else if status.error}
  <main class="stack">
    <h1 tabindex="-1" {@attach takeFocus}>{t("common.cannotOpen")}</h1>
    <Failure message={status.error} />
    <p>{t("common.cannotOpenDetail")}</p>
    <div class="line">
      <button class="primary" onclick={goHome}>{t("common.backToHome")}</button><SaveDiagnostics />
    </div>
  </main>
{/if}

<style>
  main {
    height: 100%;
    padding: 16vh max(var(--gutter), 50% - 260px) var(--gutter);
    overflow-y: auto;
  }
</style>
