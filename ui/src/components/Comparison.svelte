<!-- @component A post beside its copy, which may be a thread of several. -->
<script lang="ts">
  import type { PostView } from "../bindings/PostView";
  import { t } from "../messages";
  import Post from "./Post.svelte";

  const { before, after }: { before: PostView; after: PostView[] } = $props();
</script>

<div class={{ paired: after.length > 0 }}>
  <div class="stack">
    {#if after.length > 0}<p class="caption">{t("common.oldAccount")}</p>{/if}
    <Post post={before} />
  </div>
  {#if after.length > 0}
    <div class="stack after">
      <p class="caption">{t("common.newAccount")}</p>
      {#each after as post, part (part)}
        <div class={{ continued: part > 0 }}><Post {post} /></div>
      {/each}
    </div>
  {/if}
</div>

<style>
  .paired {
    display: grid;
    grid-template-columns: repeat(2, minmax(0, 1fr));
  }

  /* Equal widths, so that the same words wrap in the same places and look the same. */
  .paired > :first-child {
    padding-inline-end: 17px;
  }

  .stack {
    gap: 2px;
  }

  .after {
    padding-inline-start: 16px;
    border-inline-start: 1px solid var(--line);
  }

  .after .caption {
    color: var(--accent);
  }

  .continued {
    margin-top: 8px;
    padding-top: 8px;
    border-top: 1px dashed var(--line);
  }

  @media (width < 620px) {
    .paired {
      grid-template-columns: minmax(0, 1fr);
      gap: 12px;
    }

    .paired > :first-child {
      padding: 0;
    }

    .after {
      padding: 12px 0 0;
      border-top: 1px solid var(--line);
      border-inline-start: 0;
    }
  }
</style>
