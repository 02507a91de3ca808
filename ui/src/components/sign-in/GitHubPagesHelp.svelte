<!-- @component A free way to put a file online, for someone with no website. -->
<script lang="ts">
  import { rich, t } from "../../messages";
  import Rich from "../Rich.svelte";
</script>

{#snippet signUp()}<a href="https://github.com/signup">{t("signIn.pagesHost")}</a>{/snippet}
{#snippet create()}<a href="https://github.com/new">{t("signIn.pagesCreate")}</a>{/snippet}

<details class="small">
  <summary>{t("signIn.noWebsite")}</summary>
  <ol class="soft">
    <li>
      <Rich parts={rich("signIn.pagesAccount", { site: signUp })} />
    </li>
    <li>
      <Rich parts={rich("signIn.pagesRepository", { createLink: create })} />
    </li>
    <li>{t("signIn.pagesAddress")}</li>
    <li>{t("signIn.pagesUpload")}</li>
    <li>{t("signIn.pagesWait")}</li>
  </ol>
</details>

<style>
  ol {
    margin-top: 4px;
    padding-inline-start: 18px;
    list-style: lower-alpha;
  }
</style>
