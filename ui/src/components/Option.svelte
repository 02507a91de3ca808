<!-- @component A tick box or radio button with its explanation. -->
<script lang="ts">
  interface Props {
    label: string;
    hint?: string | undefined;
    checked: boolean;
    /** Makes it a radio button in this group. */
    group?: string;
    onchange: (checked: boolean) => void;
  }

  const { label, hint, checked, group, onchange }: Props = $props();
</script>

<label>
  <input
    type={group ? "radio" : "checkbox"}
    name={group}
    {checked}
    onchange={(event) => {
      onchange(event.currentTarget.checked);
    }}
  />
  <span>
    {label}
    {#if hint}<span class="hint soft small">{hint}</span>{/if}
  </span>
</label>

<style>
  label {
    display: flex;
    gap: 9px;
    cursor: pointer;
  }

  .hint {
    display: block;
  }
</style>
