/** Following the same people again. */

export const follow = {
  "follow.addThem": "Add them",
  "follow.awaiting": "{count, number} waiting for their approval",
  "follow.checkStep": "Let Rehome check them, and do the rest",
  "follow.dailyLimit":
    "Your new server lets Rehome follow only {limit, plural, one {# person} other {# people}} a day, but takes the whole list at once from you. “Cancel import” does not remove follows that you import this way.",
  "follow.dialogTitle": "Follow the same people again?",
  "follow.emptyLead": "Rehome found no follows, hashtags or lists to bring over. Your own followers are next.",
  "follow.emptyTitle": "There is nobody to follow",
  "follow.failed": "{count, number} could not be followed",
  "follow.fasterLabel": "A faster way",
  "follow.fasterTitle": "There is a faster way",
  "follow.featured": "Featured people",
  "follow.followed": "{count, number} followed",
  "follow.followPeople": "Follow {count, plural, one {# person} other {# people}}",
  "follow.followThem": "Follow them…",
  "follow.imported": "I have imported the list",
  "follow.lead": "This fills your new home timeline. Your own followers come in the next step.",
  "follow.listsFill": "Lists fill up as people accept",
  "follow.listsFillDetail":
    "Someone can only be on a list once you follow them. You can run this again later to add the rest.",
  "follow.nobodyFollowed": "Nobody was followed. The list is in your backup.",
  "follow.notified": "These people will be notified",
  "follow.notifiedDetail":
    "Each sees that your new account follows them. Those who approve their followers get a request.",
  "follow.notImported":
    "The list is in your backup. An import does not start those follows, so follow them again on your new server.",
  "follow.notYet": "{count, number} not followed yet",
  "follow.people": "People to follow",
  "follow.present": "{count, number} already there",
  "follow.results": "{results}.",
  "follow.reversible": "You can still go back",
  "follow.reversibleDetail": "Your old account does not change, and “Cancel import” undoes this step too.",
  "follow.runAfterApproval": "Once they approve, run this again to add them to your lists and profile.",
  "follow.runAgain": "Run again",
  "follow.saveList": "Save the list…",
  "follow.saveStep": "Save the list of people you follow",
  "follow.title": "Follow the same people again",
  "follow.uploadHint": "Choose “Following list” and “Merge”, and wait until the page says that it has finished.",
  "follow.uploadStep": "Upload it on your new server",
} as const;
