<!-- @component After the Move: followers arriving, and what is left to look after. -->
<script lang="ts">
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Screen from "../../components/Screen.svelte";
  import { positionOf } from "../../logic/journey";
  import { t } from "../../messages";
  import { goHome } from "../../state/place.svelte";
  import Attention from "../Attention.svelte";
  import Belongings from "../end/Belongings.svelte";
  import Followers from "./Followers.svelte";

  const { status }: { status: MoveStatus } = $props();
</script>

<Screen
  position={positionOf(status)}
  title={status.practice ? t("afterwards.practiceTitle") : t("afterwards.title")}
  lead={status.practice ? t("afterwards.practiceLead") : t("afterwards.lead")}
>
  <Attention {status} />
  {#if status.moved_at !== null}<Followers {status} movedAt={status.moved_at} />{/if}
  <Belongings {status} />

  {#snippet actions()}
    <button class="primary" onclick={goHome}>{t("common.done")}</button>
  {/snippet}
</Screen>
