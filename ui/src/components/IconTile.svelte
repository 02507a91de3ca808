<!-- @component An icon on a tinted square, to lead a row. -->
<script lang="ts">
  import type { Tone } from "../logic/words";
  import Icon from "./Icon.svelte";
  import type { IconName } from "./icons";

  const { name, tone = "neutral" }: { name: IconName; tone?: Tone } = $props();
</script>

<span class={tone}><Icon {name} /></span>

<style>
  span {
    display: grid;
    flex: none;
    place-items: center;
    width: 34px;
    height: 34px;
    border-radius: 10px;
    background: var(--sunken);
    color: var(--ink-soft);
  }

  .good {
    background: var(--accent-wash);
    color: var(--accent);
  }

  .caution {
    background: var(--caution-wash);
    color: var(--caution);
  }
</style>
