<!-- @component The choices that only files raise: media that they lack, posts that only they have or that may be local-only. -->
<script lang="ts">
  import type { Choices } from "../../bindings/Choices";
  import type { Plan } from "../../bindings/Plan";
  import Callout from "../../components/Callout.svelte";
  import Option from "../../components/Option.svelte";
  import { listOf } from "../../logic/format";
  import { t } from "../../messages";
  import EyeOption from "./EyeOption.svelte";

  interface Props {
    plan: Plan;
    choices: Choices;
    choose: (choices: Choices) => Promise<void>;
  }

  const { plan, choices, choose }: Props = $props();
</script>

{#if plan.missing_files}
  {@const { count, hosts } = plan.missing_files}
  <Callout tone="caution" icon="picture">
    <p><strong>{t("plan.filesLack", { count })}</strong> {t("plan.filesLackDetail")}</p>
    <Option
      label={t("plan.fetchMissing", { count })}
      hint={t("plan.fetchMissingHint", { hosts: listOf(hosts) })}
      checked={choices.fetch_missing}
      onchange={(on: boolean) => void choose({ ...choices, fetch_missing: on })}
    />
  </Callout>
{/if}
{#if plan.only_in_files > 0}
  {@const count = plan.only_in_files}
  <Callout tone="caution" icon="post">
    <p>
      <strong>{t("plan.onlyInFiles", { count })}</strong>
      {t("plan.onlyInFilesWhy", { count })}
    </p>
    <Option
      label={t("plan.includeOnlyInFiles", { count })}
      hint={t("plan.includeOnlyInFilesHint", { count })}
      checked={choices.only_in_files}
      onchange={(on: boolean) => void choose({ ...choices, only_in_files: on })}
    />
  </Callout>
{/if}
{#if plan.eye_posts > 0}
  {@const count = plan.eye_posts}
  <Callout icon="lock">
    <p><strong>{t("plan.eyePosts", { count })}</strong> {t("plan.eyePostsWhy")}</p>
    <EyeOption {count} {choices} {choose} />
  </Callout>
{/if}
