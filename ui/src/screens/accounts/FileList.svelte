<!-- @component The files that the person has added, what each is, and what Rehome needs to know about them. -->
<script lang="ts">
  import Callout from "../../components/Callout.svelte";
  import Icon from "../../components/Icon.svelte";
  import Spinner from "../../components/Spinner.svelte";
  import TextField from "../../components/TextField.svelte";
  import { groupByPath, nameOf } from "../../logic/files";
  import { seriesOf } from "../../logic/format";
  import { t } from "../../messages";
  import type { FileSet } from "../../state/file-set.svelte";
  import AddFiles from "./AddFiles.svelte";
  import FoundFile from "./FoundFile.svelte";

  /** `alone` is whether there is no old account to say whose the files are. */
  const { files, alone }: { files: FileSet; alone: boolean } = $props();

  const id = $props.id();
  const { card } = $derived(files);
  const groups = $derived(groupByPath(files.paths, card?.files ?? []));
</script>

<section class="stack" aria-label={t("common.yourFiles")} aria-busy={files.busy}>
  <div class="line">
    <h2 class="grow">{t("common.yourFiles")}</h2>
    <AddFiles {files} />
  </div>
  {#each files.refusals as message (message)}
    <Callout tone="caution" role="alert"><p><strong>{t("accounts.notAdded")}</strong> {message}</p></Callout>
  {/each}
  {#if card}
    <ul class="card rows">
      {#each groups as { path, rows, plain } (path)}
        {#snippet remove()}
          <button
            class="link small"
            aria-label={t("accounts.removeNamed", { name: nameOf(path) })}
            onclick={() => files.remove(path)}
          >
            {t("accounts.remove")}
          </button>
        {/snippet}
        <li class="stack">
          {#if !plain}
            <div class="line">
              <p class="grow cluster soft small" title={path}>
                <Icon name="folder" size={16} />
                {rows.length > 0
                  ? t("accounts.inFolder", { name: nameOf(path) })
                  : t("accounts.nothingInFolder", { name: nameOf(path) })}
              </p>
              {@render remove()}
            </div>
          {/if}
          {#each rows as row (row.key)}<FoundFile {row} {files} remove={plain ? remove : undefined} />{/each}
        </li>
      {/each}
      {#if card.wants_owner && alone}
        <li class="stack owner">
          <label for={id}>
            <strong>{t("common.oldAddress")}</strong> <span class="soft">{t("accounts.optional")}</span>
          </label>
          <p class="soft small">
            {t("accounts.ownerHint")}
          </p>
          <TextField
            {id}
            placeholder={t("accounts.oldExample")}
            bind:value={() => files.owner, (text) => (files.owner = text)}
          />
        </li>
      {/if}
    </ul>
    {#if card.passed_over.length > 0}
      <details class="small">
        <summary>{t("accounts.passedOverTitle")}</summary>
        <p class="soft">
          {t("accounts.passedOver", { names: seriesOf(card.passed_over) })}
        </p>
      </details>
    {/if}
  {:else if files.busy}
    <Spinner label={t("accounts.readingLargeFiles")} />
  {/if}
</section>

<style>
  .owner {
    gap: 4px;
  }

  .owner :global(input) {
    max-width: 360px;
  }
</style>
