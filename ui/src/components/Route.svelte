<!-- @component The old account and where it is going, with dots that travel while work is under way. -->
<script lang="ts">
  import { pictureUrl } from "../backend";
  import type { MoveStatus } from "../bindings/MoveStatus";
  import type { Party } from "../bindings/Party";
  import { t } from "../messages";
  import Avatar from "./Avatar.svelte";
  import Icon from "./Icon.svelte";
  import PartyName from "./PartyName.svelte";

  const { status }: { status: MoveStatus } = $props();

  const { software } = $derived(status.source);
  const from = $derived(software === "Files" ? t("common.routeFromFiles") : t("common.routeFrom", { software }));
  const flowing = $derived(status.activity !== null && status.wait === null);
  const backwards = $derived(status.stage === "cancelling");
</script>

{#snippet party(caption: string, side: Party)}
  {@const { avatar, name, handle } = side}
  <div class="line party">
    <Avatar src={avatar && pictureUrl(status.id, avatar)} name={name || handle} />
    <div class="grow">
      <p class="soft small">{caption}</p>
      <!-- A practice server's address is only a number, which would tell the person nothing. -->
      <p>
        <strong>
          {#if status.practice}<bdi>{name || handle}</bdi>{:else}<PartyName
              party={side}
              unnamed={t("common.routeOldAccount")}
            />{/if}
        </strong>
      </p>
    </div>
  </div>
{/snippet}

<div class="route">
  {@render party(from, status.source)}
  <div class={["path", { flowing, backwards }]} aria-hidden="true"><span></span><span></span><span></span></div>
  {#if status.destination}
    {@render party(t("common.routeTo", { software: status.destination.software }), status.destination)}
  {:else}
    <div class="line party">
      <span class="computer"><Icon name="archive" size={22} /></span>
      <div>
        <p class="soft small">{t("common.routeToComputer")}</p>
        <strong>{t("common.routeComputer")}</strong>
      </div>
    </div>
  {/if}
</div>

<style>
  .route {
    display: grid;
    grid-template-columns: minmax(0, 1fr) auto minmax(0, 1fr);
    align-items: center;
    gap: 24px;
  }

  .computer {
    display: grid;
    place-items: center;
    width: 44px;
    height: 44px;
    border-radius: 30%;
    background: var(--accent-wash);
    color: var(--accent);
  }

  .path {
    display: flex;
    gap: 7px;
  }

  .backwards {
    flex-direction: row-reverse;
  }

  .path span {
    width: 7px;
    height: 7px;
    border-radius: 50%;
    background: var(--line-strong);
  }

  .flowing span {
    background: var(--lamp);
    animation: pulse 1.2s ease-in-out infinite;
  }

  .flowing span:nth-child(2) {
    animation-delay: 200ms;
  }

  .flowing span:nth-child(3) {
    animation-delay: 400ms;
  }

  @media (width < 620px) {
    .route {
      grid-template-columns: minmax(0, 1fr);
      gap: 10px;
    }

    .path {
      width: fit-content;
      margin-inline-start: 5px;
    }
  }

  @keyframes pulse {
    50% {
      opacity: 0.25;
    }
  }
</style>
