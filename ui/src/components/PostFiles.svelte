<!-- @component A post's pictures and other files. Sensitive ones stay folded until asked for. -->
<script lang="ts">
  import { SvelteSet } from "svelte/reactivity";

  import { pictureUrl } from "../backend";
  import type { FileView } from "../bindings/FileView";
  import { MEDIA } from "../logic/words";
  import { t } from "../messages";
  import { openMove } from "../state/move";
  import Icon from "./Icon.svelte";

  const { files, sensitive }: { files: FileView[]; sensitive: boolean } = $props();

  const move = openMove();
  const broken = new SvelteSet<string>();
  let revealed = $state(false);
</script>

{#if sensitive && !revealed}
  <button class="compact" onclick={() => (revealed = true)}>
    <Icon name="hidden" size={16} />{t("post.showSensitive", { count: files.length })}
  </button>
{:else}
  <ul>
    {#each files as { kind, picture, description }, position (position)}
      <li>
        {#if picture && !broken.has(picture)}
          <img
            src={pictureUrl(move.id, picture)}
            alt={description ?? t("post.undescribed", { kind })}
            title={description}
            loading="lazy"
            onerror={() => broken.add(picture)}
          />
        {:else}
          <p class="soft small">
            <strong class="cluster"><Icon name={kind === "image" ? "picture" : "other"} />{MEDIA[kind]}</strong>
            <span dir="auto">{description ?? t("post.noPreview")}</span>
          </p>
        {/if}
      </li>
    {/each}
  </ul>
{/if}

<style>
  ul {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(max(110px, 34%), 1fr));
    gap: 4px;
    max-width: var(--pictures-width, 400px);
  }

  li {
    overflow: hidden;
    border-radius: var(--radius-small);
    background: var(--sunken);
  }

  img {
    display: block;
    width: 100%;
    height: var(--picture-height, 104px);
    object-fit: var(--picture-fit, cover);
  }

  li:only-child img {
    height: calc(var(--picture-height, 104px) * 1.44);
  }

  p {
    padding: 8px 10px;
  }
</style>
