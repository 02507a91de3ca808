<!-- @component Takes the person through making old links lead to the copies. To them, an oracle is a "forwarding page". -->
<script lang="ts">
  import * as backend from "../../backend";
  import type { Forwarding } from "../../bindings/Forwarding";
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Dialog from "../../components/Dialog.svelte";
  import Failure from "../../components/Failure.svelte";
  import Instruction from "../../components/Instruction.svelte";
  import SaveButton from "../../components/SaveButton.svelte";
  import { t } from "../../messages";
  import { openMove } from "../../state/move";
  import { Resource } from "../../state/resource.svelte";
  import PageAddress from "./PageAddress.svelte";

  const { status, onclose }: { status: MoveStatus; onclose: () => void } = $props();

  const { id } = openMove();
  const forwarding = new Resource<Forwarding>();
  const reload = () => forwarding.load(backend.forwarding(id));

  void reload();
</script>

<Dialog title={t("forwarding.title")} wide {onclose}>
  <Failure message={forwarding.error} />
  {#if forwarding.value}
    {@const { posts, left_out, takes_oracle, oracle } = forwarding.value}
    <p>{t("forwarding.purpose", { posts })}</p>
    {#if left_out > 0}<p>{t("forwarding.leftOut", { posts: left_out })}</p>{/if}
    <ol class="stack">
      <Instruction title={t("forwarding.saveStep")}>
        <p class="soft small">{t("forwarding.saveHint")}</p>
        <SaveButton label={t("forwarding.chooseFolder")} save={() => backend.saveForwarding(id)} />
      </Instruction>
      {#if takes_oracle}
        <Instruction title={t("forwarding.uploadStep")}>
          <p class="soft small">
            {t("forwarding.uploadHint")}
          </p>
        </Instruction>
        <Instruction title={t("forwarding.addressStep")}>
          <p class="soft small">{t("forwarding.siteHint")}</p>
          <PageAddress {status} {oracle} onchange={reload} />
        </Instruction>
      {:else if oracle}
        <Instruction title={t("forwarding.replaceStep")}>
          <p class="soft small">{t("forwarding.mustStay", { address: oracle })}</p>
        </Instruction>
      {:else}
        <Instruction title={t("forwarding.handOverStep")}>
          <p class="soft small">
            {t("forwarding.handOverHint")}
          </p>
        </Instruction>
      {/if}
    </ol>
  {/if}

  {#snippet actions()}<button onclick={onclose}>{t("common.close")}</button>{/snippet}
</Dialog>

<style>
  ol {
    gap: 16px;
    margin-top: 6px;
  }
</style>
