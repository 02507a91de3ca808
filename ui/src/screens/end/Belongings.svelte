<!-- @component What the person is left with at the end of a move, whether or not their followers could come. -->
<script lang="ts">
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import { t } from "../../messages";
  import TakeAway from "../exports/TakeAway.svelte";
  import FollowResult from "../follow/FollowResult.svelte";
  import OldLinks from "../forwarding/OldLinks.svelte";
  import Problems from "../review/Problems.svelte";
  import Copied from "./Copied.svelte";
  import SignOut from "./SignOut.svelte";
  import Vault from "./Vault.svelte";

  const { status }: { status: MoveStatus } = $props();
</script>

<section class="stack">
  <h2>{t("end.belongings")}</h2>
  <ul class="card rows">
    <Copied {status} />
    <FollowResult {status} />
    <OldLinks {status} />
    <Vault {status} />
    <TakeAway {status} />
    <SignOut {status} />
  </ul>
</section>
<Problems {status} />
