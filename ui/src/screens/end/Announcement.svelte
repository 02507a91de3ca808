<!-- @component A drafted post, for the followers whom no Move reaches. -->
<script lang="ts">
  import CopyField from "../../components/CopyField.svelte";

  const { title, text }: { title: string; text: string } = $props();
</script>

<li class="stack">
  <div>
    <strong>{title}</strong>
    <p class="soft small">
      Post this from your new account, and ask friends to share it. Rehome does not post it for you.
    </p>
  </div>
  <CopyField value={text} label="Announcement" multiline />
</li>
