<!-- @component The first screen: the person's moves, and the ways to begin one. -->
<script lang="ts">
  import logo from "../../../../icons/icon.svg";
  import { takeFocus } from "../../attachments/focus";
  import * as backend from "../../backend";
  import type { MoveId } from "../../bindings/MoveId";
  import Failure from "../../components/Failure.svelte";
  import Icon from "../../components/Icon.svelte";
  import type { IconName } from "../../components/icons";
  import IconTile from "../../components/IconTile.svelte";
  import { isFinished, type Purpose } from "../../logic/journey";
  import { pauseBeforeLooking } from "../../logic/polling";
  import { t } from "../../messages";
  import { live } from "../../state/live.svelte";
  import { goTo } from "../../state/place.svelte";
  import DeleteDialog from "../DeleteDialog.svelte";
  import SaveDiagnostics from "../records/SaveDiagnostics.svelte";
  import MoveRow from "./MoveRow.svelte";
  import SignInFile from "./SignInFile.svelte";
  import UnopenedRow from "./UnopenedRow.svelte";

  const PROMISES: { icon: IconName; text: string }[] = [
    { icon: "shield", text: t("home.promiseUntouched") },
    { icon: "archive", text: t("home.promiseSaved") },
    { icon: "undo", text: t("home.promiseUndo") },
  ];

  const { resource: moves, reload } = live(backend.listMoves, pauseBeforeLooking);
  const { resource: unopened } = live(backend.unopenedMoves, () => null);
  const returning = $derived(Boolean(moves.value?.length) || Boolean(unopened.value?.length));

  /** The move that the person most likely came back for. */
  const open = $derived(moves.value?.find((status) => !isFinished(status)));

  let deletingId = $state<MoveId>();
  const deleting = $derived(moves.value?.find(({ id }) => id === deletingId));

  const begin = (purpose: Purpose) => () => {
    goTo({ at: "accounts", purpose });
  };
</script>

{#snippet alternative(purpose: Purpose, icon: IconName, title: string, text: string)}
  <button class="card alternative" onclick={begin(purpose)}>
    <IconTile name={icon} />
    <span class="grow"><strong>{title}</strong><span class="soft small">{text}</span></span>
  </button>
{/snippet}

<main>
  {#if moves.value ?? moves.error}
    <div class={["page", { returning }]}>
      <header>
        <img src={logo} alt="" />
        <div class="grow">
          <h1 tabindex="-1" {@attach takeFocus}>{returning ? t("home.returningTitle") : t("home.title")}</h1>
          <p class="soft">
            {returning ? (open ? t("home.unfinishedLead") : t("home.finishedLead")) : t("home.lead")}
          </p>
        </div>
        <button class={{ primary: !open }} onclick={begin("move")}>{t("home.startMove")}<Icon name="arrow" /></button>
      </header>

      <Failure message={moves.error ?? unopened.error} />
      {#if returning}
        <ul class="card rows" aria-label={t("home.moves")}>
          {#each moves.value ?? [] as status (status.id)}<MoveRow
              {status}
              primary={status === open}
              ondelete={() => (deletingId = status.id)}
            />{/each}
          {#each unopened.value ?? [] as move (move.id)}<UnopenedRow {move} />{/each}
        </ul>
      {/if}

      <div class="alternatives">
        {@render alternative("practice", "practice", t("home.practice"), t("home.practiceDetail"))}
        {@render alternative("backup", "archive", t("home.backup"), t("home.backupDetail"))}
      </div>

      <ul class="promises soft small">
        {#each PROMISES as { icon, text } (icon)}<li><Icon name={icon} size={16} />{text}</li>{/each}
      </ul>
      <div class="cluster extras"><SignInFile /><SaveDiagnostics /></div>
    </div>
  {/if}
  {#if deleting}<DeleteDialog
      status={deleting}
      {reload}
      ondeleted={() => void reload()}
      onclose={() => (deletingId = undefined)}
    />{/if}
</main>

<style>
  main {
    display: flex;
    height: 100%;
    overflow-y: auto;
    background: radial-gradient(70% 55% at 50% 0, var(--caution-wash), transparent);
  }

  .page {
    display: flex;
    flex-direction: column;
    gap: 28px;
    width: min(100%, 800px);
    margin: auto;
    padding: var(--gutter);
  }

  .returning {
    gap: 20px;
  }

  header {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 16px;
  }

  .returning header .grow {
    flex-basis: 220px;
  }

  img {
    width: 60px;
    height: 60px;
  }

  .page:not(.returning) header {
    flex-direction: column;
    margin-bottom: 12px;
    text-align: center;

    img {
      width: 104px;
      height: 104px;
    }

    h1 {
      font-size: 32px;
    }

    p {
      max-width: 500px;
      margin: 8px 0;
      font-size: 16px;
    }

    button {
      min-height: 46px;
      padding: 0 26px;
      border-radius: var(--radius);
      font-size: 16px;
    }
  }

  .alternatives {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(260px, 1fr));
    gap: 12px;
  }

  .alternative {
    gap: 12px;
    padding: 14px 16px;
    font-weight: normal;
    text-align: start;
  }

  .alternative strong {
    display: block;
  }

  .promises {
    display: flex;
    flex-wrap: wrap;
    justify-content: center;
    gap: 6px 22px;
  }

  .extras {
    justify-content: center;
    margin-top: -12px;
    column-gap: 22px;
  }

  .promises li {
    display: flex;
    align-items: center;
    gap: 6px;
  }
</style>
