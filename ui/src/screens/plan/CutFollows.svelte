<!-- @component Asks about blocks that would end a follow, which is the one thing Cancel cannot put back. -->
<script lang="ts">
  import type { Choices } from "../../bindings/Choices";
  import Callout from "../../components/Callout.svelte";
  import Option from "../../components/Option.svelte";
  import Rich from "../../components/Rich.svelte";
  import { firstFew } from "../../logic/format";
  import { rich, t } from "../../messages";

  const SHOWN = 8;

  interface Props {
    accounts: string[];
    choices: Choices;
    choose: (choices: Choices) => Promise<void>;
  }

  const { accounts, choices, choose }: Props = $props();
  const id = $props.id();
</script>

{#snippet names()}<strong>{firstFew(accounts.slice(0, SHOWN), accounts.length)}</strong>{/snippet}

{#snippet answer(label: string, cut: boolean)}
  <Option
    group="cut-follows"
    {label}
    checked={choices.cut_follows === cut}
    onchange={() => void choose({ ...choices, cut_follows: cut })}
  />
{/snippet}

<Callout tone="caution">
  <div class="stack" role="radiogroup" aria-labelledby={id}>
    <h2 {id}>{t("plan.cutTitle")}</h2>
    <p>
      <Rich parts={rich("plan.cutExplained", { names })} />
    </p>
    {@render answer(t("plan.keepFollows"), false)}
    {@render answer(t("plan.cutFollows"), true)}
  </div>
</Callout>
