<!-- @component The last word before posts are published again on a server that cannot keep their dates. -->
<script lang="ts">
  import Dialog from "../../components/Dialog.svelte";
  import { counted } from "../../logic/format";

  const { count, onstart, onclose }: { count: number; onstart: () => void; onclose: () => void } = $props();

  const posts = $derived(counted(count, "post"));
</script>

<Dialog title="Your followers will see {posts} as new" {onclose}>
  <p>
    Your new server cannot keep original dates. Each post will be published today, with its original date in the text,
    and will appear in the timeline of everyone who follows your new account.
  </p>
  <p>They stay out of public timelines. Cancelling later deletes them, but people may have seen them by then.</p>

  {#snippet actions()}
    <button onclick={onclose}>Back to the plan</button>
    <button class="primary" onclick={onstart}>Publish {posts} and start</button>
  {/snippet}
</Dialog>
