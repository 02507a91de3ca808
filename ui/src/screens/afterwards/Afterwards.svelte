<!-- @component After the Move: followers arriving, and what is left to look after. -->
<script lang="ts">
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Screen from "../../components/Screen.svelte";
  import { positionOf } from "../../logic/journey";
  import { goHome } from "../../state/place.svelte";
  import Attention from "../Attention.svelte";
  import Belongings from "../end/Belongings.svelte";
  import Followers from "./Followers.svelte";

  const { status }: { status: MoveStatus } = $props();
</script>

<Screen
  position={positionOf(status)}
  title={status.practice ? "That was the whole move" : "Welcome to your new home"}
  lead={status.practice
    ? "A real move goes just like this, though a large account takes longer."
    : "The Move is made. Your old server tells your followers’ servers where you are now."}
>
  <Attention {status} />
  {#if status.moved_at !== null}<Followers {status} movedAt={status.moved_at} />{/if}
  <Belongings {status} />

  {#snippet actions()}
    <button class="primary" onclick={goHome}>Done</button>
  {/snippet}
</Screen>
