<!-- @component What stays on this computer at any end, and the ways to take it away or be rid of it. -->
<script lang="ts">
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Fact from "../../components/Fact.svelte";
  import { t } from "../../messages";
  import TakeAway from "../exports/TakeAway.svelte";
  import SaveReport from "../records/SaveReport.svelte";
  import Delete from "./Delete.svelte";
  import SignOut from "./SignOut.svelte";
  import Vault from "./Vault.svelte";

  const { status }: { status: MoveStatus } = $props();
</script>

<section class="stack">
  <h2>{t("end.keepsakes")}</h2>
  <ul class="card rows">
    <Vault {status} />
    <TakeAway {status} />
    <Fact icon="list" title={t("report.offer")}>
      {t("report.offerDetail")}
      {#snippet action()}<SaveReport />{/snippet}
    </Fact>
  </ul>
  <ul class="card rows">
    <SignOut {status} />
    <Delete {status} />
  </ul>
</section>
