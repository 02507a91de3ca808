<!-- @component The notices that wait to be dismissed, above whatever screen is showing. -->
<script lang="ts">
  import { t } from "../messages";
  import { notices } from "../state/notices.svelte";
  import Icon from "./Icon.svelte";
</script>

<div class="notices stack" role="status">
  {#each notices.messages as message (message)}
    <div class="card line">
      <Icon name="info" />
      <p class="grow">{message}</p>
      <button
        class="compact"
        onclick={() => {
          notices.dismiss(message);
        }}
      >
        {t("common.dismiss")}
      </button>
    </div>
  {/each}
</div>

<style>
  .notices {
    position: fixed;
    /* Over the path of steps, where it hides no control. */
    inset: 6px 0 auto;
    width: clamp(min(372px, 100vw - 28px), 100vw - 240px, 560px);
    margin: 0 auto;
  }

  .card {
    padding: 8px 14px;
    border-color: var(--line-strong);
    box-shadow: var(--shadow-raised);
  }

  /* At a high zoom, two notices would push the last one's button out of reach. */
  @media (height < 420px) {
    .notices {
      max-height: calc(100vh - 12px);
      overflow-y: auto;
    }
  }
</style>
