<!-- @component Says what a record holds, saves it where the person chooses, and then says where that is. -->
<script lang="ts">
  import type { Snippet } from "svelte";

  import Callout from "../../components/Callout.svelte";
  import Dialog from "../../components/Dialog.svelte";
  import Failure from "../../components/Failure.svelte";
  import Icon from "../../components/Icon.svelte";
  import Spinner from "../../components/Spinner.svelte";
  import { t } from "../../messages";
  import { Action } from "../../state/action.svelte";

  interface Props {
    title: string;
    savedTitle: string;
    /** Gives the path, or null if the person picks none. */
    save: () => Promise<string | null>;
    /** Opens what was saved, if that is a folder. */
    showFolder?: () => Promise<void>;
    onclose: () => void;
    /** List rows. */
    children: Snippet;
  }

  const { title, savedTitle, save, showFolder, onclose, children }: Props = $props();

  const work = new Action();
  let path = $state<string | null>(null);

  function choosePlace() {
    work.run(async () => (path = await save()));
  }

  function show() {
    if (showFolder) work.run(showFolder);
  }
</script>

{#key path}
  <Dialog title={path === null ? title : savedTitle} held={work.busy} {onclose}>
    {#if path !== null}
      <Callout tone="good" icon="check" role="status"><p>{t("common.savedAs", { path })}</p></Callout>
    {/if}
    <ul class="stack">{@render children()}</ul>
    <Failure message={work.error} />

    {#snippet actions()}
      {#if path === null}
        {#if work.busy}<div class="grow"><Spinner label={t("common.saving")} /></div>{/if}
        <button disabled={work.busy} onclick={onclose}>{t("common.notNow")}</button>
        <button class="primary" disabled={work.busy} onclick={choosePlace}>{t("common.choosePlace")}</button>
      {:else}
        {#if showFolder}<button onclick={show}><Icon name="folder" size={16} />{t("common.showFolder")}</button>{/if}
        <button class="primary" onclick={onclose}>{t("common.done")}</button>
      {/if}
    {/snippet}
  </Dialog>
{/key}
