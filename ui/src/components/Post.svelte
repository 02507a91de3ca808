<!-- @component One post, much as a server shows it. A content warning keeps it folded. -->
<script lang="ts">
  import { scrollsByKeyboard } from "../attachments/scrolling";
  import type { PostView } from "../bindings/PostView";
  import { dateAndTime } from "../logic/format";
  import { AUDIENCES } from "../logic/words";
  import { t } from "../messages";
  import Icon from "./Icon.svelte";
  import PostFiles from "./PostFiles.svelte";

  const { post }: { post: PostView } = $props();

  let unfolded = $state(false);
  const isPrivate = $derived(post.visibility !== "public" && post.visibility !== "unlisted");
  const details = $derived(
    [
      post.published ? dateAndTime(post.published) : t("post.undated"),
      !isPrivate && AUDIENCES[post.visibility],
      post.pinned && t("post.pinned"),
      post.is_reply && t("post.reply"),
    ].filter(Boolean),
  );
</script>

<article class="stack">
  <p class="cluster soft small">
    {details.join(" · ")}
    {#if isPrivate}<span class="badge caution"><Icon name="lock" size={13} />{AUDIENCES[post.visibility]}</span>{/if}
  </p>
  {#if post.warning}
    <div class="warning line">
      <p class="grow">
        <span class="soft small">{t("post.warning")}</span> <bdi lang={post.language}>{post.warning}</bdi>
      </p>
      <button class="link small" aria-expanded={unfolded} onclick={() => (unfolded = !unfolded)}>
        {unfolded ? t("post.hide") : t("post.show")}
      </button>
    </div>
  {/if}
  {#if !post.warning || unfolded}
    <div class="text" dir="auto" lang={post.language} {@attach scrollsByKeyboard}>
      <!-- eslint-disable-next-line svelte/no-at-html-tags -- The engine sanitises it, and the CSP allows no inline script. -->
      {@html post.html}
    </div>
    {#if post.files.length > 0}<PostFiles files={post.files} sensitive={post.sensitive} />{/if}
  {/if}
</article>

<style>
  article {
    gap: 6px;
  }

  .cluster {
    row-gap: 0;
  }

  .badge {
    padding-block: 0;
  }

  .warning {
    padding: 6px 10px;
    border-radius: var(--radius-small);
    background: var(--sunken);
  }

  .text {
    max-height: var(--text-height, 240px);
    overflow-y: auto;
    font-size: 14px;
  }

  .text :global {
    :is(p, ul, ol, blockquote, pre):not(:first-child) {
      margin-top: 0.6em;
    }

    :is(ul, ol) {
      padding-inline-start: 1.4em;
      list-style: revert;
    }

    :is(h1, h2, h3) {
      font-size: inherit;
    }

    blockquote {
      margin: 0;
      padding-inline-start: 10px;
      border-inline-start: 3px solid var(--line);
    }

    pre {
      white-space: pre-wrap;
    }
  }
</style>
