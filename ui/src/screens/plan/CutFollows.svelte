<!-- @component Asks about blocks that would end a follow, which is the one thing Cancel cannot put back. -->
<script lang="ts">
  import type { Choices } from "../../bindings/Choices";
  import Callout from "../../components/Callout.svelte";
  import Option from "../../components/Option.svelte";
  import { number } from "../../logic/format";

  const SHOWN = 8;

  interface Props {
    accounts: string[];
    choices: Choices;
    choose: (choices: Choices) => Promise<void>;
  }

  const { accounts, choices, choose }: Props = $props();
  const id = $props.id();
</script>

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
    <h2 {id}>A question about blocks</h2>
    <p>
      Your old account blocks people who follow your new account, or whom it follows:
      <strong>{accounts.slice(0, SHOWN).join(", ")}</strong>{accounts.length > SHOWN
        ? ` and ${number(accounts.length - SHOWN)} more`
        : ""}. Blocking them again ends those follows, and Rehome cannot bring them back.
    </p>
    {@render answer("Keep the follows, and leave these blocks out", false)}
    {@render answer("Block them, and end the follows", true)}
  </div>
</Callout>
