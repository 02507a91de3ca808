<!-- @component A list row that says whether links to the old posts are forwarded, and leads to setting that up. -->
<script lang="ts">
  import * as backend from "../../backend";
  import type { Forwarding } from "../../bindings/Forwarding";
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Fact from "../../components/Fact.svelte";
  import { hasMoved } from "../../logic/status";
  import { t } from "../../messages";
  import { Resource } from "../../state/resource.svelte";
  import { whenever } from "../../state/whenever.svelte";
  import ForwardingDialog from "./ForwardingDialog.svelte";
  import TryOldLink from "./TryOldLink.svelte";

  const { status }: { status: MoveStatus } = $props();

  const forwarding = new Resource<Forwarding>();
  const oracle = $derived(forwarding.value?.oracle);
  let open = $state(false);

  whenever(
    () => open,
    () => void forwarding.load(backend.forwarding(status.id)),
  );
</script>

<Fact icon="link" tone={oracle ? "good" : "neutral"} title={t("common.oldLinks")}>
  {#if forwarding.error}{forwarding.error}
  {:else if oracle}{t("forwarding.inUse", { address: oracle })}
  {:else}{t("forwarding.notSetUp")}{/if}
  {#snippet action()}
    {#if oracle && hasMoved(status)}<TryOldLink />{/if}
    <!-- Files that do not say whose they are have no old links. -->
    {#if status.source.handle !== null}<button class="compact" onclick={() => (open = true)}>
        {t("forwarding.open")}
      </button>{/if}
    {#if open}<ForwardingDialog {status} onclose={() => (open = false)} />{/if}
  {/snippet}
</Fact>
