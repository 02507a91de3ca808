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
    /* Over the heading, where it hides no control. */
    inset: 60px 0 auto;
    width: min(560px, 100vw - 48px);
    margin: 0 auto;
  }

  .card {
    padding: 12px 14px;
    border-color: var(--line-strong);
    box-shadow: var(--shadow-raised);
  }
</style>
