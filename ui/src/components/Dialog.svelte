<!-- @component A modal question or task. It is open for as long as it is mounted. -->
<script lang="ts">
  import type { Snippet } from "svelte";
  import { on } from "svelte/events";

  import { scrollsByKeyboard } from "../attachments/scrolling";

  interface Props {
    title: string;
    /** Fills the window's height, for a list whose length changes. */
    large?: boolean;
    /** Has room for instructions with fields in them. */
    wide?: boolean;
    /** Work is under way whose result would be missed, so Escape does not close it. */
    held?: boolean;
    onclose: () => void;
    children: Snippet;
    actions: Snippet;
  }

  const { title, large = false, wide = false, held = false, onclose, children, actions }: Props = $props();
  const id = $props.id();

  function oncancel(event: Event) {
    if (held) event.preventDefault();
  }

  function open(dialog: HTMLDialogElement) {
    const opener = document.activeElement;
    const stopListening = on(dialog, "close", () => {
      onclose();
    });
    dialog.showModal();
    // Web views differ on where the focus starts, and Enter must never press a button that has not been read.
    dialog.querySelector("h2")?.focus();
    // Removing a dialog, unlike closing it, does not hand the focus back.
    return () => {
      // Being removed is not the person closing it, and must not call off whatever replaces it.
      stopListening();
      dialog.close();
      if (opener instanceof HTMLElement) opener.focus();
    };
  }
</script>

<dialog class={{ large, wide }} aria-labelledby={id} {oncancel} {@attach open}>
  <h2 {id} tabindex="-1">{title}</h2>
  <div class="body stack" {@attach scrollsByKeyboard}>{@render children()}</div>
  <div class="actions cluster">{@render actions()}</div>
</dialog>

<style>
  dialog {
    width: 520px;
    max-width: calc(100vw - 1.7 * var(--gutter));
    max-height: calc(100vh - 1.7 * var(--gutter));
    padding: 0;
    border: 1px solid var(--line);
    border-radius: 16px;
    background: var(--surface);
    box-shadow: var(--shadow-raised);
    color: inherit;
  }

  dialog[open] {
    display: flex;
    flex-direction: column;
  }

  dialog::backdrop {
    background: var(--scrim);
  }

  .wide {
    width: 620px;
  }

  .large {
    width: 720px;
    height: 720px;
  }

  h2 {
    padding: 22px 24px 8px;
    font-size: 19px;
  }

  .body {
    flex: 1 1 auto;
    padding: 4px 24px;
    overflow-y: auto;
  }

  /* Some desktops hide scroll bars, so rules show that the text goes on. */
  .body:global([tabindex]) {
    border-block: 1px solid var(--line);
    outline-offset: -2px;
  }

  .actions {
    justify-content: flex-end;
    padding: 16px 24px 20px;
  }

  @media (width < 620px) {
    .actions > :global(.grow) {
      flex-basis: 100%;
    }
  }

  /* At a high zoom, a title and buttons that stayed in view would leave no room for the text. */
  @media (height < 420px) {
    dialog[open] {
      display: block;
      overflow-y: auto;
    }

    .body {
      overflow-y: visible;
    }
  }
</style>
