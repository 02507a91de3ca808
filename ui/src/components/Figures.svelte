<!-- @component A few headline figures, side by side. -->
<script lang="ts">
  const { figures }: { figures: { label: string; value: string }[] } = $props();
</script>

<dl>
  {#each figures as { label, value } (label)}
    <div>
      <dt class="soft small">{label}</dt>
      <dd>{value}</dd>
    </div>
  {/each}
</dl>

<style>
  dl {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(120px, 1fr));
    gap: 8px 16px;
  }

  dd {
    font-size: 18px;
    font-weight: 600;
    letter-spacing: -0.01em;
    line-height: 1.3;
  }
</style>
