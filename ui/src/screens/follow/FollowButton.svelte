<!-- @component Starts following, and says how many people will hear of it. -->
<script lang="ts">
  import * as backend from "../../backend";
  import type { FollowPlan } from "../../bindings/FollowPlan";
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Icon from "../../components/Icon.svelte";
  import { actionOf } from "../../logic/follow";
  import { openMove } from "../../state/move";

  const { status, plan }: { status: MoveStatus; plan: FollowPlan } = $props();

  const move = openMove();

  function follow() {
    move.act(async (id) => {
      // Someone who made the Move straight from Review has no other chance to confirm.
      if (status.stage === "review") await backend.confirm(id);
      await backend.start(id, "follow");
    });
  }
</script>

<button class="primary" disabled={move.busy} onclick={follow}><Icon name="follow" />{actionOf(plan)}</button>
