<!-- @component The files that the person has added, what each is, and what Rehome needs to know about them. -->
<script lang="ts">
  import Callout from "../../components/Callout.svelte";
  import Icon from "../../components/Icon.svelte";
  import Spinner from "../../components/Spinner.svelte";
  import TextField from "../../components/TextField.svelte";
  import { groupByPath, nameOf } from "../../logic/files";
  import type { FileSet } from "../../state/file-set.svelte";
  import AddFiles from "./AddFiles.svelte";
  import FoundFile from "./FoundFile.svelte";

  /** `alone` is whether there is no old account to say whose the files are. */
  const { files, alone }: { files: FileSet; alone: boolean } = $props();

  const id = $props.id();
  const { card } = $derived(files);
  const groups = $derived(groupByPath(files.paths, card?.files ?? []));
</script>

<section class="stack" aria-label="Your files" aria-busy={files.busy}>
  <div class="line">
    <h2 class="grow">Your files</h2>
    <AddFiles {files} />
  </div>
  {#each files.refusals as message (message)}
    <Callout tone="caution" role="alert"><p><strong>Not added.</strong> {message}</p></Callout>
  {/each}
  {#if card}
    <ul class="card rows">
      {#each groups as { path, rows, plain } (path)}
        {#snippet remove()}
          <button class="link small" aria-label="Remove {nameOf(path)}" onclick={() => files.remove(path)}>
            Remove
          </button>
        {/snippet}
        <li class="stack">
          {#if !plain}
            <div class="line">
              <p class="grow cluster soft small" title={path}>
                <Icon name="folder" size={16} />
                {rows.length > 0 ? "In" : "Nothing new in"}
                {nameOf(path)}
              </p>
              {@render remove()}
            </div>
          {/if}
          {#each rows as row (row.key)}<FoundFile {row} {files} remove={plain ? remove : undefined} />{/each}
        </li>
      {/each}
      {#if card.wants_owner && alone}
        <li class="stack owner">
          <label for={id}><strong>Your old address</strong> <span class="soft">(optional)</span></label>
          <p class="soft small">
            These posts do not say which server they are from. With your address, Rehome can tell whose they are and
            where they used to be. It does not contact that server.
          </p>
          <TextField
            {id}
            placeholder="@you@old.example"
            bind:value={() => files.owner, (text) => (files.owner = text)}
          />
        </li>
      {/if}
    </ul>
    {#if card.passed_over.length > 0}
      <details class="small">
        <summary>Other files that Rehome passed over</summary>
        <p class="soft">
          They hold no posts or lists, and are left alone. Among them:
          {card.passed_over.join(", ")}
        </p>
      </details>
    {/if}
  {:else if files.busy}
    <Spinner label="Reading your files. A large archive can take a minute…" />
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
