/** Deleting a move. */

export const deletion = {
  "deletion.accountsStay": "Nothing is removed from any account",
  "deletion.accountsStayDetail":
    "Rehome only signs out, unless another move needs the sign-in. Archives and websites that you saved stay too.",
  "deletion.backupDone": "The backup is deleted from this computer.",
  "deletion.backupLoss":
    "Rehome erases everything that it saved here. What you do not have anywhere else is lost for good.",
  "deletion.backupTitle": "Delete this backup?",
  "deletion.confirm": "Delete for good",
  "deletion.deleting": "Deleting…",
  "deletion.done": "The move is deleted from this computer.",
  "deletion.exportFirst": "Save an archive first…",
  "deletion.filesStay": "The files that you gave Rehome stay",
  "deletion.filesStayDetail": "So do any archives and websites that you saved.",
  "deletion.keep": "Keep it",
  "deletion.loss":
    "Rehome erases everything that it saved here, including what was never copied, such as direct messages. What you do not have anywhere else is lost for good.",
  "deletion.noUndo": "You will no longer be able to undo the import",
  "deletion.noUndoDetail":
    "Any work stops, and the copies stay on your new account. If you want them gone, let “Cancel import” finish first.",
  "deletion.offer": "No longer need it here?",
  "deletion.offerDetail": "You can erase what Rehome saved on this computer. It asks first.",
  "deletion.onlyCopy": "This may be the only copy of your posts.",
  "deletion.open": "Delete this move…",
  "deletion.openBackup": "Delete this backup…",
  "deletion.signInsLeft":
    "Rehome has forgotten its sign-in to {accounts}, but could not withdraw it. To do that, remove Rehome in your settings on {count, plural, one {that server} other {those servers}}.",
  "deletion.title": "Delete this move?",
  "deletion.unopenedLoss":
    "Rehome cannot open this move, so it cannot tell what is in it. Its folder may still hold your pictures, and all of it is erased. Nothing is removed from any account.",
} as const;
