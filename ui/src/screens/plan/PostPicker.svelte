<!-- @component A searchable list of posts, each ticked if it will be copied. -->
<script lang="ts">
  import { onMount } from "svelte";

  import type { Choices } from "../../bindings/Choices";
  import type { ItemView } from "../../bindings/ItemView";
  import type { Plan } from "../../bindings/Plan";
  import Dialog from "../../components/Dialog.svelte";
  import Failure from "../../components/Failure.svelte";
  import Notes from "../../components/Notes.svelte";
  import Pager from "../../components/Pager.svelte";
  import Post from "../../components/Post.svelte";
  import SearchField from "../../components/SearchField.svelte";
  import { counted } from "../../logic/format";
  import { isPickable, postsMoving, withPost } from "../../logic/plan";
  import { ItemList } from "../../state/item-list.svelte";
  import { openMove } from "../../state/move";

  interface Props {
    plan: Plan;
    choices: Choices;
    choose: (choices: Choices) => Promise<void>;
    onclose: () => void;
  }

  const { plan, choices, choose, onclose }: Props = $props();

  const list = new ItemList(openMove().id, { kind: "post" });
  const page = $derived(list.result.value);

  async function tick(item: ItemView, copy: boolean) {
    await choose(withPost(choices, item, copy));
    await list.reload();
  }

  onMount(() => void list.reload());
</script>

<Dialog title="Tick the posts to copy" large {onclose}>
  <div class="cluster">
    <SearchField label="Search your posts" onsearch={(search: string | null) => void list.narrow({ search })} />
    {#if page}
      <Pager
        label="Pages of posts"
        page={list.page}
        pageSize={list.pageSize}
        total={page.total}
        onturn={(to: number) => void list.turnTo(to)}
      />
    {/if}
  </div>
  <Failure message={list.result.error} />
  {#key list.page}
    <ul class="card rows">
      {#each page?.items ?? [] as item (item.id)}
        <li>
          <input
            type="checkbox"
            aria-label="Copy this post"
            aria-describedby="post-{item.id}"
            checked={item.outcome === "pending"}
            disabled={!isPickable(item)}
            onchange={(event) => tick(item, event.currentTarget.checked)}
          />
          <div class="grow" id="post-{item.id}">
            {#if item.old}<Post post={item.old} />{/if}
            {#if !isPickable(item)}<Notes notes={item.notes} />{/if}
          </div>
        </li>
      {:else}
        <li class="soft">{page ? "No post has those words." : "Loading your posts…"}</li>
      {/each}
    </ul>
  {/key}

  {#snippet actions()}
    <p class="grow soft" aria-live="polite">{counted(postsMoving(plan), "post")} will be copied.</p>
    <button class="primary" onclick={onclose}>Done</button>
  {/snippet}
</Dialog>

<style>
  ul {
    position: relative;
    overflow-y: auto;
  }

  li {
    display: flex;
    gap: 12px;
  }
</style>
