<!-- @component One numbered step of some instructions. It belongs in an `ol`. -->
<script lang="ts">
  import type { Snippet } from "svelte";

  const { title, children }: { title: string; children: Snippet } = $props();
</script>

<li>
  <div class="grow stack">
    <strong>{title}</strong>
    {@render children()}
  </div>
</li>

<style>
  li {
    display: flex;
    gap: 12px;
    counter-increment: instruction;
  }

  li::before {
    content: counter(instruction);
    display: grid;
    flex: none;
    place-items: center;
    width: 22px;
    height: 22px;
    border-radius: 50%;
    background: var(--accent-wash);
    color: var(--accent);
    font-size: 12px;
    font-weight: 600;
  }

  .stack {
    gap: 4px;
  }
</style>
