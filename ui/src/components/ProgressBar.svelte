<!-- @component A bar that fills. With no percentage it drifts, and it rests while the work does. -->
<script lang="ts">
  const { label, percent, active }: { label: string; percent: number | undefined; active: boolean } = $props();
</script>

<div class="track" role="progressbar" aria-label={label} aria-valuenow={percent}>
  <div class={["fill", { active, unknown: percent === undefined }]} style:--percent={percent ?? 0}></div>
</div>

<style>
  .track {
    height: 12px;
    overflow: hidden;
    border-radius: 6px;
    background: var(--sunken);
  }

  .fill {
    width: max(12px, var(--percent) * 1%);
    height: 100%;
    overflow: hidden;
    border-radius: inherit;
    background: var(--line-strong);
    transition: width 500ms linear;
  }

  .active {
    background: var(--accent);
  }

  .active::after {
    content: "";
    display: block;
    height: 100%;
    background: linear-gradient(90deg, transparent, var(--shine), transparent);
    animation: shine 2s ease-in-out infinite;
  }

  .active.unknown {
    width: 25%;
    animation: drift 1.6s ease-in-out infinite alternate;
  }

  @keyframes shine {
    from {
      transform: translateX(calc(-100% * var(--forward)));
    }

    to {
      transform: translateX(calc(100% * var(--forward)));
    }
  }

  @keyframes drift {
    to {
      transform: translateX(calc(300% * var(--forward)));
    }
  }
</style>
