<!-- @component Takes the address of the hosted forwarding page, which is checked before the old server hears of it. -->
<script lang="ts">
  import * as backend from "../../backend";
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Callout from "../../components/Callout.svelte";
  import Failure from "../../components/Failure.svelte";
  import ForPractice from "../../components/ForPractice.svelte";
  import TextField from "../../components/TextField.svelte";
  import { t } from "../../messages";
  import { Action } from "../../state/action.svelte";

  interface Props {
    status: MoveStatus;
    oracle: string | null;
    onchange: () => Promise<void>;
  }

  const { status, oracle, onchange }: Props = $props();

  const work = new Action();
  let typed = $derived(oracle ?? "");

  function use(address: string | null) {
    work.run(() => backend.setOracle(status.id, address).then(onchange));
  }

  function onsubmit(event: SubmitEvent) {
    event.preventDefault();
    use(typed.trim());
  }

  function hostForThem() {
    work.run(async () => {
      await backend.setOracle(status.id, await backend.hostPracticeForwarding(status.id));
      await onchange();
    });
  }

  function withdraw() {
    use(null);
  }
</script>

<form class="cluster" {onsubmit}>
  <TextField
    class="grow"
    aria-label={t("forwarding.address")}
    placeholder={t("forwarding.addressExample")}
    bind:value={typed}
  />
  <button class={{ primary: !oracle }} disabled={work.busy || typed.trim() === ""}>
    {work.busy ? t("common.checking") : t("common.checkAndUse")}
  </button>
</form>
<Failure message={work.error} />
{#if oracle}
  <Callout tone="good" icon="check" role="status">
    <p>
      {t("forwarding.willBeUsed", { address: oracle })}
      <button class="link" disabled={work.busy} onclick={withdraw}>{t("forwarding.withdraw")}</button>
    </p>
  </Callout>
{:else if status.practice}
  <ForPractice label={t("forwarding.doItForMe")} disabled={work.busy} onclick={hostForThem}>
    {t("forwarding.doItForMeDetail")}
  </ForPractice>
{/if}

<style>
  form {
    margin-bottom: 6px;
  }
</style>
