<!-- @component A drafted post, for the followers whom no Move reaches. -->
<script lang="ts">
  import CopyField from "../../components/CopyField.svelte";
  import { t } from "../../messages";

  const { title, text }: { title: string; text: string } = $props();
</script>

<li class="stack">
  <div>
    <strong>{title}</strong>
    <p class="soft small">
      {t("end.announcementHint")}
    </p>
  </div>
  <CopyField value={text} label={t("end.announcement")} multiline />
</li>
