<!-- @component Lets the person publish the posts that end with an eye, glitch-soc's mark for local-only. -->
<script lang="ts">
  import type { Choices } from "../../bindings/Choices";
  import Option from "../../components/Option.svelte";
  import { t } from "../../messages";

  interface Props {
    count: number;
    choices: Choices;
    choose: (choices: Choices) => Promise<void>;
  }

  const { count, choices, choose }: Props = $props();
</script>

<Option
  label={t("plan.includeEyePosts", { count })}
  hint={t("plan.includeEyePostsHint", { count })}
  checked={choices.eye_posts}
  onchange={(on: boolean) => void choose({ ...choices, eye_posts: on })}
/>
