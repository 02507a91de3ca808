<!-- @component The path of steps, and where on it the person is. -->
<script lang="ts">
  import { stepsOf, type Position } from "../logic/journey";
  import { t } from "../messages";
  import Icon from "./Icon.svelte";

  const { position }: { position: Position } = $props();

  const steps = $derived(stepsOf(position.path));
  const current = $derived(steps.findIndex(({ step }) => step === position.step));
</script>

<ol aria-label={t("common.steps")}>
  {#each steps as { step, label }, index (step)}
    {@const passed = index < current || position.step === "done"}
    <li class={{ passed }} aria-current={index === current ? "step" : undefined}>
      <span class="mark" aria-hidden="true">
        {#if passed}<Icon name="check" size={13} />{:else}{index + 1}{/if}
      </span>
      <span class="label" aria-hidden={passed}>{label}</span>
      {#if passed}<span class="spoken">{t("journey.stepPassed", { step: label })}</span>{/if}
    </li>
  {/each}
</ol>

<style>
  ol,
  li {
    display: flex;
    align-items: center;
    gap: 7px;
  }

  li {
    color: var(--ink-soft);
    font-size: 13px;
    white-space: nowrap;
  }

  li + li::before {
    content: "";
    width: clamp(6px, 1.4vw, 28px);
    height: 2px;
    border-radius: 1px;
    background: var(--line);
  }

  .passed + li::before {
    background: var(--accent);
  }

  .mark {
    display: grid;
    place-items: center;
    width: 22px;
    height: 22px;
    border-radius: 50%;
    background: var(--sunken);
    font-size: 11.5px;
    font-weight: 600;
  }

  .passed .mark {
    background: var(--accent-wash);
    color: var(--accent);
  }

  [aria-current] {
    color: var(--ink);
    font-weight: 600;
  }

  [aria-current] .mark {
    background: var(--accent);
    color: var(--on-accent);
  }

  @media (width < 920px) {
    li:not([aria-current]) .label {
      position: absolute;
      clip-path: inset(50%);
      width: 1px;
      overflow: hidden;
    }
  }
</style>
