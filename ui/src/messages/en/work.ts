/** Work under way, paused or halted. */

export const work = {
  "work.askingServer": "Asking the server how to sign in…",
  "work.closeWithoutTray": "If you close Rehome, it carries on when you open it again.",
  "work.closeWithTray": "You can close this window. Rehome keeps going in the tray.",
  "work.collections": "Progress by collection",
  "work.copyingBackupLead": "Rehome is copying from your backup.",
  "work.copyingLead": "Your old account stays exactly as it is.",
  "work.failedSoFar":
    "{failed, plural, one {# item} other {# items}} ran into a problem. The rest carry on, and you can retry at the end.",
  "work.followingLead": "Each of them is told that you follow them, as with any follow.",
  "work.found": "{count, plural, one {# item} other {# items}} found so far",
  "work.haltedTitle": "Rehome needs you for a moment",
  "work.notFullyUndone": "The import is not fully undone yet.",
  "work.nothingLost": "Nothing is lost.",
  "work.onlySaved": "Saved on this computer only: {collections}.",
  "work.pause": "Pause",
  "work.progress": "Progress",
  "work.readingFilesLead": "Rehome is listing everything they hold, and leaves them as they are.",
  "work.readingLead": "Rehome is listing everything it holds. This changes nothing, on any server.",
  "work.savingLead": "The originals are being saved on this computer.",
  "work.sourceLost":
    "Cannot sign in there any more? Rehome may only need it to link your replies to other people’s posts.",
  "work.undoingImportLead": "Rehome is looking for copies that are still on your new account.",
  "work.undoingLead": "Rehome is removing what it added, and nothing else.",
  "work.verifyingImportLead": "Rehome is reading your new account, and comparing it with your backup.",
  "work.verifyingLead": "Rehome is reading your new account, and comparing it with what was sent.",
  "work.waitingLonger": "Waiting, and continuing by itself on {date} at {time}.",
  "work.waitingToday": "Waiting, and continuing by itself at {time}.",
  "work.willCarryOn": "Rehome will carry on exactly where it stopped.",
  "work.withoutSource": "Try without those links",
} as const;
