<!-- @component What the person is left with at the end of a move, whether or not their followers could come. -->
<script lang="ts">
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import { t } from "../../messages";
  import FollowResult from "../follow/FollowResult.svelte";
  import OldLinks from "../forwarding/OldLinks.svelte";
  import Problems from "../review/Problems.svelte";
  import Copied from "./Copied.svelte";
  import Keepsakes from "./Keepsakes.svelte";

  const { status }: { status: MoveStatus } = $props();
</script>

<section class="stack">
  <h2>{t("end.belongings")}</h2>
  <ul class="card rows">
    <Copied {status} />
    <FollowResult {status} />
    <OldLinks {status} />
  </ul>
</section>
<Problems {status} />
<Keepsakes {status} />
