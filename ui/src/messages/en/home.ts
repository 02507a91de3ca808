/** The Home screen. */

export const home = {
  "home.backup": "Back up only",
  "home.backupDetail": "Save your account, or open an archive.",
  "home.backupOf": "Backup of {account}",
  "home.begun": "Begun {date}",
  "home.browse": "Browse",
  "home.changeFile": "Change it…",
  "home.finishedLead": "Look back at a move, or begin another.",
  "home.forgetFile": "Forget it",
  "home.lead":
    "Rehome copies your account from Mastodon, GoToSocial, Emissary and others to a new server. You see the whole plan before anything changes.",
  "home.moves": "Your moves",
  "home.openSignInFile": "Your sign-in file…",
  "home.practice": "Try a practice move",
  "home.practiceDetail": "See every step with a made-up account.",
  "home.practiceRoute": "{name}, from {from} to {to}",
  "home.promiseSaved": "Everything is saved on this computer",
  "home.promiseUndo": "You can undo the copy",
  "home.promiseUntouched": "Copying leaves your old account as it is",
  "home.returningTitle": "Welcome back",
  "home.signInFile": "Your sign-in file",
  "home.signInFileBuiltIn": "This address came with your copy of Rehome, and is used when you have none of your own.",
  "home.signInFileKeep":
    "Keep it online until your move is finished. Forgetting the address does not take the file down.",
  "home.signInFilePurpose": "Rehome introduces itself to some servers with the file at this address.",
  "home.startMove": "Start a move",
  "home.title": "Take your posts with you",
  "home.unfinishedLead": "Pick up where you left off, or begin something new.",
  "home.unnamedSource": "your files",
  "home.unopened": "A move that does not open",
} as const;
