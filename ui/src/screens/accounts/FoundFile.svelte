<!-- @component One file that was found. For a list, the person says what it is, or corrects that. -->
<script lang="ts">
  import { untrack, type Snippet } from "svelte";

  import type { FileRow } from "../../bindings/FileRow";
  import Failure from "../../components/Failure.svelte";
  import FileSummary from "../../components/FileSummary.svelte";
  import Option from "../../components/Option.svelte";
  import { isUnanswered, kindsFor } from "../../logic/files";
  import { LISTS } from "../../logic/words";
  import { t } from "../../messages";
  import type { FileSet } from "../../state/file-set.svelte";

  const { row, files, remove }: { row: FileRow; files: FileSet; remove?: Snippet | undefined } = $props();

  const id = $props.id();
  const kinds = $derived(kindsFor(row));
  /** It stays after the answer, so that the answers do not slide from under the pointer. */
  const question = untrack(() => row.question);
  let choosing = $state(untrack(() => isUnanswered(row)));
  const open = $derived(choosing || isUnanswered(row));
</script>

<FileSummary {row}>
  {#snippet action()}
    {#if !open && kinds.length > 1}
      <button class="link small" onclick={() => (choosing = true)}>{t("accounts.correctKind")}</button>
    {/if}
    {@render remove?.()}
  {/snippet}
  {#if open}
    <div class={["question stack", { unanswered: isUnanswered(row) }]} role="radiogroup" aria-labelledby={id}>
      <p {id}>
        <strong>{question ? t("accounts.willNotGuess") : t("accounts.whichKind")}</strong>
        <span class="small">{question}</span>
      </p>
      <div class="answers">
        {#each kinds as kind (kind)}
          <Option
            group={id}
            label={LISTS[kind]}
            checked={files.kindOf(row) === kind}
            onchange={() => void files.answer(row.key, kind)}
          />
        {/each}
      </div>
      {#if files.mistake?.key === row.key}<Failure message={files.mistake.message} />{/if}
    </div>
  {/if}
</FileSummary>

<style>
  .question {
    margin-top: 8px;
    padding: 10px 14px 12px;
    border-radius: var(--radius);
    background: var(--sunken);
  }

  .unanswered {
    background: var(--caution-wash);
  }

  strong {
    display: block;
  }

  .answers {
    display: flex;
    flex-wrap: wrap;
    gap: 8px 22px;
  }
</style>
