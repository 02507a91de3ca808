<!-- @component A decorative line drawing in the colour of the text around it. -->
<script lang="ts">
  import { DIRECTED, ICONS, type IconName } from "./icons";

  const { name, size = 18 }: { name: IconName; size?: number } = $props();
</script>

<svg class={{ directed: DIRECTED.includes(name) }} width={size} height={size} viewBox="0 0 24 24" aria-hidden="true">
  <path d={ICONS[name]} />
</svg>

<style>
  svg {
    flex: none;
    fill: none;
    stroke: currentColor;
    stroke-linecap: round;
    stroke-linejoin: round;
    stroke-width: 1.8;
  }
</style>
