/** The dialog that undoes an import. */

export const cancel = {
  "cancel.backupStays": "Your backup stays",
  "cancel.backupStaysDetail": "It remains on this computer.",
  "cancel.confirm": "Remove the copies",
  "cancel.confirmImport": "Cancel the import",
  "cancel.copiesGo": "The copies are removed",
  "cancel.copiesGoDetail":
    "Rehome deletes what it added to your new account, and puts its profile back as it was. Any favourites or boosts that the copies have had go with them.",
  "cancel.followsGo": "Follows and lists are undone too",
  "cancel.followsGoDetail":
    "Rehome unfollows whoever it followed for you, and removes the lists that it made, unless you have added to them. If it linked your new account to the old one (an “alias”), it removes that link.",
  "cancel.importTitle": "Cancel the import?",
  "cancel.keepImport": "Keep the import",
  "cancel.open": "Cancel import…",
  "cancel.restStays": "Everything else stays",
  "cancel.restStaysDetail": "Your old account is not touched, and nor is anything you added to the new one yourself.",
  "cancel.title": "Undo everything Rehome copied?",
  "cancel.unlocks": "New followers will no longer need your approval",
  "cancel.unlocksDetail":
    "Rehome switched that on, and switches it off once it has seen that the copies are gone. Anyone could then follow you, and read followers-only posts that you wrote there yourself.",
  "cancel.youRemove": "You remove any copies on your new server",
  "cancel.youRemoveDetail":
    "Only that server can undo its import. If anything has arrived, Rehome shows you what to press, and then checks that it is gone.",
} as const;
