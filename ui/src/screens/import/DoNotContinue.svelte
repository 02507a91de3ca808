<!-- @component Warns of the one button on the import page that leads somewhere irreversible. -->
<script lang="ts">
  import Callout from "../../components/Callout.svelte";
</script>

<Callout tone="caution">
  <p>
    <strong>Do not press “Continue on…” on the import page yet.</strong> It leads to erasing your old account, which cannot
    be undone.
  </p>
</Callout>
