<!-- @component Says what is being waited for. -->
<script lang="ts">
  const { label }: { label: string } = $props();
</script>

<p class="line soft" role="status"><span></span>{label}</p>

<style>
  p {
    gap: 9px;
  }

  span {
    flex: none;
    width: 16px;
    height: 16px;
    border: 2px solid var(--line);
    border-top-color: var(--accent);
    border-radius: 50%;
    animation: turn 900ms linear infinite;
  }

  @keyframes turn {
    to {
      transform: rotate(1turn);
    }
  }
</style>
