<!-- @component A list row that states one thing: an icon, a headline and a sentence. -->
<script lang="ts">
  import type { Snippet } from "svelte";

  import type { Tone } from "../logic/words";
  import type { IconName } from "./icons";
  import IconTile from "./IconTile.svelte";

  interface Props {
    icon: IconName;
    tone?: Tone;
    title: string;
    children: Snippet;
    action?: Snippet;
  }

  const { icon, tone = "neutral", title, children, action }: Props = $props();
</script>

<li class="line">
  <IconTile name={icon} {tone} />
  <div class="grow">
    <strong>{title}</strong>
    <p class="soft small">{@render children()}</p>
  </div>
  {@render action?.()}
</li>
