<!-- @component The choices that only files raise: media that they lack, and posts that only they have. -->
<script lang="ts">
  import type { Choices } from "../../bindings/Choices";
  import type { Plan } from "../../bindings/Plan";
  import Callout from "../../components/Callout.svelte";
  import Option from "../../components/Option.svelte";
  import { mediaFiles } from "../../logic/exports";
  import { counted } from "../../logic/format";

  interface Props {
    plan: Plan;
    choices: Choices;
    choose: (choices: Choices) => Promise<void>;
  }

  const { plan, choices, choose }: Props = $props();

  const them = (count: number) => (count === 1 ? "it" : "them");
</script>

{#if plan.missing_files}
  {@const { count, hosts } = plan.missing_files}
  <Callout tone="caution" icon="picture">
    <p><strong>Your files lack {mediaFiles(count)}.</strong> The posts and their descriptions are kept either way.</p>
    <Option
      label="Try to fetch {them(count)} when I start"
      hint="Rehome would contact {hosts.join(', ')}. That only works if the server is still running."
      checked={choices.fetch_missing}
      onchange={(on: boolean) => void choose({ ...choices, fetch_missing: on })}
    />
  </Callout>
{/if}
{#if plan.only_in_files > 0}
  <Callout tone="caution" icon="post">
    <p>
      <strong>Your files hold {counted(plan.only_in_files, "post")} that your old account no longer has.</strong>
      You may have deleted {them(plan.only_in_files)} on purpose.
    </p>
    <Option
      label="Include {them(plan.only_in_files)} with my other posts"
      hint="Otherwise Rehome only saves {them(plan.only_in_files)} on this computer."
      checked={choices.only_in_files}
      onchange={(on: boolean) => void choose({ ...choices, only_in_files: on })}
    />
  </Callout>
{/if}
