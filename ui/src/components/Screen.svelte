<!-- @component The frame of every step: the path above, the page, and its actions always in view below. -->
<script lang="ts">
  import type { Snippet } from "svelte";

  import { takeFocus } from "../attachments/focus";
  import { scrollsByKeyboard } from "../attachments/scrolling";
  import type { Position } from "../logic/journey";
  import { t } from "../messages";
  import { goHome, goTo } from "../state/place.svelte";
  import Icon from "./Icon.svelte";
  import Steps from "./Steps.svelte";

  interface Props {
    position: Position;
    /** A screen beside the path, and not a step on it. */
    detour?: boolean;
    title: string;
    lead: string;
    children: Snippet;
    /** The start of the footer: a hint, or the way out. */
    aside?: Snippet;
    /** The end of the footer, with the main action last. */
    actions: Snippet;
  }

  const { position, detour = false, title, lead, children, aside, actions }: Props = $props();

  function browse() {
    if (position.browsable !== null) goTo({ at: "browse", id: position.browsable });
  }
</script>

<div class="screen">
  <header>
    <div><button class="quiet" onclick={goHome}><Icon name="home" />{t("common.home")}</button></div>
    {#if !position.cancelled && !detour}<div class="path"><Steps {position} /></div>{/if}
    <div class="end">
      {#if position.practice}<span class="badge practice">
          <Icon name="practice" size={14} />{t("common.practice")}
        </span>{/if}
    </div>
  </header>

  <main {@attach scrollsByKeyboard}>
    <div class="page">
      <div class="heading">
        <h1 tabindex="-1" aria-live="polite" {@attach takeFocus}>{title}</h1>
        <p class="lead soft">{lead}</p>
        {#if position.browsable !== null && !detour}
          <button class="compact" onclick={browse}>
            <Icon name="search" size={15} />{t("common.browseAndExport")}
          </button>
        {/if}
      </div>
      {@render children()}
    </div>
  </main>

  <footer>
    <div class="line">
      <div class="grow cluster">{@render aside?.()}</div>
      {@render actions()}
    </div>
  </footer>
</div>

<style>
  .screen {
    display: grid;
    grid-template: auto minmax(0, 1fr) auto / minmax(0, 1fr);
    height: 100%;
  }

  header {
    display: grid;
    grid-template-columns: 1fr auto 1fr;
    align-items: center;
    padding: 8px 16px;
    border-bottom: 1px solid var(--line);
    white-space: nowrap;
  }

  .end {
    display: flex;
    grid-column: -2;
    justify-content: flex-end;
  }

  main {
    position: relative;
    overflow-y: auto;
    scroll-padding: 16px;
    outline-offset: -2px;
    /* Only some web views anchor scrolling, so the plan does it itself and must not be helped. */
    overflow-anchor: none;
  }

  .page,
  footer > div {
    max-width: calc(var(--column) + 2 * var(--gutter));
    margin: 0 auto;
    padding: 12px var(--gutter);
  }

  .page {
    display: flex;
    flex-direction: column;
    gap: clamp(16px, 2.8vh, 24px);
    padding-block: clamp(18px, 3.6vh, 36px) 28px;
    animation: arrive 220ms ease-out;
  }

  .heading {
    display: grid;
    grid-template-columns: minmax(0, 1fr) auto;
    align-items: center;
    gap: 4px 12px;
  }

  .heading button {
    grid-area: 1 / 2;
  }

  .lead {
    grid-column: span 2;
    font-size: 15px;
  }

  footer {
    border-top: 1px solid var(--line);
    background: var(--surface);
  }

  footer > div {
    min-height: 60px;
  }

  /* At a high zoom, bars that stayed in view would leave no room for the page. */
  @media (height < 420px) {
    .screen {
      position: relative;
      grid-template-rows: max-content 1fr max-content;
      overflow-y: auto;
      overflow-anchor: none;
    }

    main {
      position: static;
      overflow-y: visible;
    }
  }

  @media (width < 620px) {
    header {
      grid-template-columns: 1fr auto;
      padding-inline: 6px var(--gutter);
    }

    .path {
      grid-area: 2 / span 2;
      justify-self: center;
    }

    .heading {
      display: block;
    }

    .heading button {
      margin-top: 8px;
    }

    footer > div {
      justify-content: flex-end;
    }
  }

  @keyframes arrive {
    from {
      opacity: 0;
    }
  }
</style>
