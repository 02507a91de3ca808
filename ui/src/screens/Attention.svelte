<!-- @component What heads every screen of a move: why it stopped, and what went undone along the way. -->
<script lang="ts">
  import type { MoveStatus } from "../bindings/MoveStatus";
  import Advice from "../components/Advice.svelte";
  import Halt from "./work/Halt.svelte";

  const { status }: { status: MoveStatus } = $props();
</script>

<Halt {status} />
<Advice notices={status.notices} />
