<!-- @component The first step: naming the old and the new account, and signing in to them. -->
<script lang="ts">
  import { onMount, tick } from "svelte";

  import * as backend from "../../backend";
  import Callout from "../../components/Callout.svelte";
  import Failure from "../../components/Failure.svelte";
  import Icon from "../../components/Icon.svelte";
  import Screen from "../../components/Screen.svelte";
  import Spinner from "../../components/Spinner.svelte";
  import type { Purpose } from "../../logic/journey";
  import { pairingOf } from "../../logic/pairing";
  import { t } from "../../messages";
  import { Action } from "../../state/action.svelte";
  import { FileSet } from "../../state/file-set.svelte";
  import { holdStill } from "../../state/hold-still.svelte";
  import { goTo } from "../../state/place.svelte";
  import { whenever } from "../../state/whenever.svelte";
  import FileList from "./FileList.svelte";
  import { Side } from "./side.svelte";
  import SidePanel from "./SidePanel.svelte";

  const WORDS: Record<Purpose, { title: string; lead: string }> = {
    move: {
      title: t("accounts.moveTitle"),
      lead: t("accounts.moveLead"),
    },
    backup: {
      title: t("accounts.backupTitle"),
      lead: t("accounts.backupLead"),
    },
    practice: {
      title: t("accounts.practiceTitle"),
      lead: t("accounts.practiceLead"),
    },
  };

  const { purpose }: { purpose: Purpose } = $props();

  const backup = $derived(purpose === "backup");
  const practice = $derived(purpose === "practice");
  const source = new Side("source");
  const destination = new Side("destination");
  const sides = $derived(backup ? [source] : [source, destination]);
  const files = new FileSet();
  const onlyFiles = $derived(files.card !== undefined && source.account === undefined);
  const unready = $derived(sides.find((side) => side.location === undefined && !(side === source && onlyFiles)));
  const pairing = $derived(pairingOf(onlyFiles ? "files" : source.account, destination.account?.restriction));
  const ready = $derived(
    !unready && pairing.verdict === "possible" && !files.busy && !files.unanswered && !source.action.busy,
  );
  /** A new server that takes only some accounts, and fetches those itself. */
  const pulled = $derived(Boolean(destination.account?.restriction) && pairing.verdict === "possible");
  const preparing = new Action();
  const creating = new Action();
  let dropping = $state(false);
  let fileList = $state<HTMLElement>();
  const showsFiles = $derived(files.card !== undefined || files.busy || files.refusals.length > 0);
  /** Changes when files come or are refused, and not when one is answered. */
  const news = $derived(JSON.stringify([showsFiles, files.paths, files.refusals]));

  function preparePractice() {
    preparing.run(async () => ([source.account, destination.account] = await backend.beginPractice()));
  }

  function create() {
    const from = source.location === undefined ? files.paths : [source.location, ...files.paths];
    const answers = onlyFiles ? files.answers : { ...files.answers, owner: null };
    creating.run(async () => {
      const id = await backend.createMove({ from, answers, to: destination.location ?? null, practice });
      goTo({ at: "move", id });
    });
  }

  function showQuestion() {
    fileList?.querySelector(".unanswered")?.scrollIntoView({ block: "center" });
  }

  // An answer can change what the card above says.
  holdStill(
    () => files.card,
    () => fileList,
  );

  // The list is below the accounts, where in a small window nothing would be seen to happen.
  whenever(
    () => news,
    () =>
      void tick().then(() =>
        (fileList?.querySelector("[role=alert], .unanswered") ?? fileList)?.scrollIntoView({ block: "nearest" }),
      ),
  );

  onMount(() => {
    if (!practice)
      return backend.onFileDrag({ hover: (over) => (dropping = over), drop: (paths) => void files.add(paths) });
    preparePractice();
    return undefined;
  });
</script>

<Screen
  position={{
    step: "accounts",
    path: backup ? "backup" : pulled ? "pulled" : "copy",
    practice,
    cancelled: false,
    browsable: null,
  }}
  {...WORDS[purpose]}
>
  <Failure message={creating.error ?? preparing.error} />
  {#if pairing.verdict === "impossible"}
    <Callout tone="caution" role="alert"><p>{pairing.why}</p></Callout>
  {/if}
  {#if practice}
    <Callout tone="practice" icon="practice">
      <p>{t("accounts.practiceNote")}</p>
    </Callout>
  {/if}

  {#if preparing.busy}
    <Spinner label={t("accounts.preparingPractice")} />
  {:else if preparing.error}
    <div><button onclick={preparePractice}>{t("common.tryAgain")}</button></div>
  {:else}
    <div class={["sides", { narrow: backup && !showsFiles }]}>
      {#each sides as side (side.role)}
        {@const title = backup
          ? t("accounts.yourAccount")
          : side === source
            ? t("common.oldAccount")
            : t("common.newAccount")}
        {@const takesFiles = side === source && !practice}
        <SidePanel
          {side}
          files={takesFiles ? files : undefined}
          dropping={takesFiles && dropping}
          {title}
          {practice}
          {pairing}
          next={side === unready}
        />
      {/each}
    </div>
    {#if showsFiles}
      <div bind:this={fileList}><FileList {files} alone={onlyFiles} /></div>
    {/if}
  {/if}

  {#snippet aside()}
    {#if files.busy || creating.busy}
      <div class="small">
        <Spinner label={files.busy || files.card ? t("accounts.readingFiles") : t("accounts.creating")} />
      </div>
    {:else if files.unanswered}
      <button class="link small hint" onclick={showQuestion}>{t("accounts.answerFirst", files.unanswered)}</button>
    {:else}
      <p class="soft small">
        {#if pairing.verdict === "impossible"}
          {t("accounts.chooseAnother")}
        {:else if unready === source && files.card}
          {t("accounts.signInOldFirst")}
        {:else if unready && files.card}
          {t("accounts.signInNewFirst")}
        {:else if unready && !practice}
          {backup ? t("accounts.signInFirst") : t("accounts.signInBothFirst")}
        {:else}
          {onlyFiles ? t("accounts.nextReadsFiles") : t("accounts.nextReadsAccount")}
        {/if}
      </p>
    {/if}
  {/snippet}
  {#snippet actions()}
    <button class={{ primary: ready }} disabled={!ready || creating.busy} onclick={create}>
      {t("accounts.makePlan")}<Icon name="arrow" />
    </button>
  {/snippet}
</Screen>

<style>
  .sides {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(min(300px, 100%), 1fr));
    gap: 16px;
  }

  .hint {
    flex: initial;
  }

  .narrow {
    max-width: 520px;
  }
</style>
