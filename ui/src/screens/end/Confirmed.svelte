<!-- @component The end of a move, with an honest account of what has not moved. -->
<script lang="ts">
  import type { MoveStatus } from "../../bindings/MoveStatus";
  import Fact from "../../components/Fact.svelte";
  import Icon from "../../components/Icon.svelte";
  import Route from "../../components/Route.svelte";
  import Screen from "../../components/Screen.svelte";
  import { counted } from "../../logic/format";
  import { arrived, countsOf, isPulled, positionOf } from "../../logic/journey";
  import { goHome } from "../../state/place.svelte";
  import Attention from "../Attention.svelte";
  import CancelImport from "../CancelImport.svelte";
  import DoNotContinue from "../import/DoNotContinue.svelte";
  import CheckForNew from "../review/CheckForNew.svelte";
  import Problems from "../review/Problems.svelte";
  import Report from "../review/Report.svelte";
  import SignOut from "./SignOut.svelte";
  import Vault from "./Vault.svelte";

  const { status }: { status: MoveStatus } = $props();

  const postCounts = $derived(countsOf(status, "post"));
  const posts = $derived(postCounts ? arrived(postCounts) : 0);
  const follows = $derived(countsOf(status, "follow")?.total ?? 0);
</script>

<Screen
  position={positionOf(status)}
  title={status.practice ? "That was the whole move" : "Welcome to your new home"}
  lead={status.practice
    ? "A real move goes just like this, though a large account takes longer."
    : "Your old account is still there, exactly as it was."}
>
  <Attention {status} />
  {#if isPulled(status)}<DoNotContinue />{/if}
  <ul class="card rows">
    <li><Route {status} /></li>
    <Fact icon="check" tone="good" title="{counted(posts || arrived(status.counts), posts ? 'post' : 'item')} moved in">
      {#if posts === 0}Your posts are in the backup.
      {:else if isPulled(status)}Your new server fetched them, and Rehome found them there.
      {:else}Along with everything else that you chose.{/if}
      {#snippet action()}
        {#if status.destination?.url}
          <a class="cluster small" href={status.destination.url}>
            See your new profile<Icon name="outside" size={14} />
          </a>
        {/if}
      {/snippet}
    </Fact>
    <Fact icon="follower" tone="caution" title="Follows and followers have not moved">
      {#if follows > 0}The list of the {counted(follows, "person", "people")} you follow is saved{isPulled(status)
          ? ", but an import does not start those follows"
          : ""}.{/if}
      This version of Rehome does not yet follow people from your new account, or move your followers. Keep your old account:
      you will need it to bring your followers along.
    </Fact>
    <Vault {status} />
    <SignOut {status} />
  </ul>
  <Problems {status} />
  <Report {status} title="Old and new, side by side" />

  {#snippet aside()}
    <CancelImport {status} />
  {/snippet}
  {#snippet actions()}
    <CheckForNew {status} />
    <button class="primary" onclick={goHome}>Done</button>
  {/snippet}
</Screen>

<style>
  a {
    gap: 4px;
    font-weight: 500;
    text-decoration: none;
  }
</style>
