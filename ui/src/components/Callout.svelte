<!-- @component Something the person should read before going on. -->
<script lang="ts">
  import type { Snippet } from "svelte";

  import type { Tone } from "../logic/words";
  import Icon from "./Icon.svelte";
  import type { IconName } from "./icons";

  interface Props {
    tone?: Tone | "practice" | "danger";
    icon?: IconName;
    /** How a screen reader announces it, if it appears in answer to something. */
    role?: "alert" | "status";
    children: Snippet;
  }

  const { tone = "neutral", icon, role, children }: Props = $props();
</script>

<div class="callout {tone}" {role}>
  <span><Icon name={icon ?? (tone === "caution" || tone === "danger" ? "warning" : "info")} /></span>
  <div class="grow stack">{@render children()}</div>
</div>

<style>
  .callout {
    --mark: var(--ink-soft);
    display: flex;
    gap: 10px;
    padding: 10px 14px;
    border-radius: var(--radius);
    background: var(--sunken);
    font-size: 14px;
  }

  .good {
    --mark: var(--accent);
    background: var(--accent-wash);
  }

  .caution {
    --mark: var(--caution);
    background: var(--caution-wash);
  }

  .danger {
    --mark: var(--danger);
    background: var(--danger-wash);
  }

  .practice {
    --mark: var(--practice);
    background: var(--practice-wash);
  }

  span {
    display: flex;
    padding-top: 1px;
    color: var(--mark);
  }
</style>
