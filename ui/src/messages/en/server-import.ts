/** An import that the new server runs itself. Words in quotation marks are on its English pages. */

export const serverImport = {
  "serverImport.allowFails": "It shows an error instead",
  "serverImport.allowFailsDetail":
    "Some versions of Emissary cannot sign in to each other. It is nothing that you did, and nothing is lost. Ask the people who run both servers to update them, and come back: this move will wait. Or cancel it, and start a move to a GoToSocial or Mastodon server.",
  "serverImport.allowStep": "Allow it on your old server",
  "serverImport.check": "Check the result",
  "serverImport.doNotContinue": "Do not press “Continue on…” on the import page yet.",
  "serverImport.doNotContinueWhy": "It leads to erasing your old account, which cannot be undone.",
  "serverImport.instructions": "What to do",
  "serverImport.lead":
    "Your new server fetches your posts by itself. You start that on its page, and Rehome checks what arrived.",
  "serverImport.openHint": "Use the button below, and sign in to your new account if it asks.",
  "serverImport.pasteStep": "Press “Import My Data…” and paste your old address",
  "serverImport.startHint": "Then come back and press “Check the result”. You can close Rehome meanwhile.",
  "serverImport.startStep": "Press “Start Import”, and wait until it has finished",
  "serverImport.title": "Your backup is safe. Now start the import",
  "serverImport.undoCheckHint": "Rehome makes sure that the copies are gone.",
  "serverImport.undoCheckStep": "Come back and press “Check the result”",
  "serverImport.undoHint": "Not “Continue on…”, which leads to erasing your old account.",
  "serverImport.undoLead": "Your old account and your backup stay as they are.",
  "serverImport.undoOpenHint": "If the import is still running there, let it finish first.",
  "serverImport.undoStep": "Press “Undo Import”",
  "serverImport.undoTitle": "Undo the import on your new server",
} as const;
