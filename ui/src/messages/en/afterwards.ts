/** The Afterwards screen: followers arriving. */

export const afterwards = {
  "afterwards.accept": "Accept",
  "afterwards.announceToAll": "For anyone who does not come along",
  "afterwards.announceToMissing": "If some are still missing in a few days",
  "afterwards.arrived":
    "{arrived, number} of {expected, plural, one {# follower} other {# followers}} {arrived, plural, one {has} other {have}} arrived",
  "afterwards.cannotCount": "Rehome cannot count your followers",
  "afterwards.countFailed": "Rehome could not count your followers just now, and will try again. {reason}",
  "afterwards.counting": "Counting your followers…",
  "afterwards.everyoneCame": "Everyone came along.",
  "afterwards.lead": "The Move is made. Your old server tells your followers’ servers where you are now.",
  "afterwards.missing": "Not here yet",
  "afterwards.newCount": "Your new account has {count, plural, one {# follower} other {# followers}}",
  "afterwards.newServerSilent":
    "Your new server does not list them for Rehome. Look at your new profile to see them arrive.",
  "afterwards.noneToBring": "Your old account had none to bring along.",
  "afterwards.oldServerSilent":
    "Your old server did not list your followers, so Rehome cannot tell who is still to come. If you approve your followers, look for their requests on your new server.",
  "afterwards.onServer": "{count, plural, one {# follower} other {# followers}} on {server}",
  "afterwards.practiceLead": "A real move goes just like this, though a large account takes longer.",
  "afterwards.practiceTitle": "That was the whole move",
  "afterwards.progress": "Followers who have arrived",
  "afterwards.servers": "Servers",
  "afterwards.showWho": "Show who",
  "afterwards.signedOut": "Rehome is signed out. To see your followers arrive, sign in to your new account.",
  "afterwards.stillComing": "Most come within minutes, and some take days. They keep coming while Rehome is closed.",
  "afterwards.title": "Welcome to your new home",
  "afterwards.waiting": "{count, plural, one {# follower is} other {# followers are}} waiting for your approval",
  "afterwards.waitingDetail":
    "They all followed your old account. Once accepted, they can read your followers-only posts. Nobody else’s request is accepted.",
} as const;
