<!-- @component The end of a backup: what was saved, and where. -->
<script lang="ts">
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Figures from "../../components/Figures.svelte";
  import Screen from "../../components/Screen.svelte";
  import { number } from "../../logic/format";
  import { countsOf, positionOf, whose } from "../../logic/journey";
  import { goHome } from "../../state/place.svelte";
  import Attention from "../Attention.svelte";
  import Saved from "../browse/Saved.svelte";
  import TakeAway from "../exports/TakeAway.svelte";
  import CheckForNew from "../review/CheckForNew.svelte";
  import Problems from "../review/Problems.svelte";
  import SignOut from "./SignOut.svelte";
  import Vault from "./Vault.svelte";

  const { status }: { status: MoveStatus } = $props();

  const { counts, files } = $derived(status);
  const posts = $derived(countsOf(status, "post")?.total ?? 0);
  const figures = $derived([
    { label: "Posts", value: number(posts) },
    { label: "Pictures and videos", value: number(files.saved) },
    { label: "Other items", value: number(counts.total - posts) },
    ...(files.gone > 0 ? [{ label: "Files not found", value: number(files.gone) }] : []),
  ]);
</script>

<Screen
  position={positionOf(status)}
  title="Your backup is ready"
  lead="Rehome saved {whose(status.source)} on this computer, and changed nothing."
>
  <Attention {status} />
  <ul class="card rows">
    <li><Figures {figures} /></li>
    <Vault {status} />
    <TakeAway {status} />
    <SignOut {status} />
  </ul>
  <Problems {status} />
  <Saved {status} title="In your backup" />

  {#snippet actions()}
    <CheckForNew {status} />
    <button class="primary" onclick={goHome}>Done</button>
  {/snippet}
</Screen>
