<!-- @component Whose account or files were found, and what will be possible with it. -->
<script lang="ts">
  import type { Ability } from "../../bindings/Ability";
  import type { Support } from "../../bindings/Support";
  import Avatar from "../../components/Avatar.svelte";
  import Handle from "../../components/Handle.svelte";
  import Icon from "../../components/Icon.svelte";
  import type { IconName } from "../../components/icons";

  const MARKS: Record<Support, IconName> = { yes: "check", partly: "info", no: "minus" };

  interface Props {
    name: string;
    /** For the avatar, when `name` is nobody's. */
    initialOf?: string | null;
    handle: string | null;
    avatar: string | null;
    detail: string;
    abilities: Ability[];
  }

  const { name, handle, initialOf = name || handle, avatar, detail, abilities }: Props = $props();
</script>

<div class="line">
  <Avatar src={avatar} name={initialOf} size={56} />
  <div class="grow">
    {#if name}<p class="truncate name" dir="auto" title={name}><strong>{name}</strong></p>{/if}
    {#if handle}<p class="small"><Handle {handle} /></p>{/if}
    <p class="soft small truncate">{detail}</p>
  </div>
</div>
<ul class="small">
  {#each abilities as { support, text } (text)}
    <li><span class={support}><Icon name={MARKS[support]} size={16} /></span>{text}</li>
  {/each}
</ul>

<style>
  /* In its own direction, so that it is the end of a name that is cut off, and beside the avatar even so. */
  .name {
    width: fit-content;
    max-width: 100%;
  }

  li {
    display: flex;
    gap: 8px;
    padding: 2px 0;
  }

  span {
    display: flex;
    padding-top: 2px;
    color: var(--ink-soft);
  }

  .yes {
    color: var(--accent);
  }

  .partly {
    color: var(--caution);
  }
</style>
