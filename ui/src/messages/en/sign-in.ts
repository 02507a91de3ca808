/** Signing in, and what some servers need first. */

export const signIn = {
  "signIn.addAppHint": "Look for “Applications” or “Developer” in its settings, and name the app Rehome.",
  "signIn.addAppStep": "Add an app on your server’s website",
  "signIn.appNeededBy": "{server} only lets in apps that you have added on its website. You do this once.",
  "signIn.appTitle": "Introduce Rehome to your server",
  "signIn.changedMind": "Changed your mind? Some servers do not tell Rehome when you decline, so press “Not now”.",
  "signIn.checkAndSignIn": "Check and sign in",
  "signIn.chooseAddress": "Choose the address that it will have",
  "signIn.clientId": "Client ID",
  "signIn.clientSecret": "Client secret, if there is one",
  "signIn.extraSteps": "This server needs a few extra steps first, and Rehome takes you through them.",
  "signIn.fileAddressExample": "https://yourname.github.io/rehome.json",
  "signIn.fileAddressHint":
    "On your own website, or a free one. Begin with https:// and end with .json, so that it is served as JSON.",
  "signIn.fileNeededBy": "{server} only lets in apps that introduce themselves with a file on the web.",
  "signIn.fileNeededBySome": "Some servers only let in apps that introduce themselves with a file on the web.",
  "signIn.fileTitle": "Put a small sign-in file online",
  "signIn.fileWhy":
    "Rehome has no website to keep one on, so it needs your help, once. The file says nothing about you or your account.",
  "signIn.giveRedirects": "Where it asks for “redirect URIs”, give it {count, plural, one {this} other {these}}",
  "signIn.link": "Sign-in link",
  "signIn.noPassword": "Rehome never sees your password.",
  "signIn.notBroughtBack": "The browser didn’t bring me back",
  "signIn.notWithdrawn":
    "Rehome has forgotten its sign-in, but could not withdraw it. To do that, remove Rehome in your settings on {servers}.",
  "signIn.noWebsite": "I have no website",
  "signIn.oneHour": "This sign-in lasts an hour. If it runs out, Rehome asks again and carries on where it was.",
  "signIn.opening": "Opening your browser…",
  "signIn.pagesAccount": "Make a free account at {site}. Say its name is “yourname”.",
  "signIn.pagesAddress": "Above, enter https://yourname.github.io/rehome.json and save the file.",
  "signIn.pagesCreate": "Create a repository",
  "signIn.pagesHost": "github.com",
  "signIn.pagesRepository":
    "{createLink} there, which is a folder. Make it public, name it yourname.github.io, and switch on “Add README”.",
  "signIn.pagesUpload":
    "In the repository, choose “Add file”, “Upload files”, add the file and press “Commit changes”.",
  "signIn.pagesWait": "Give it a few minutes to appear, then check it here.",
  "signIn.pasteStep": "Paste what it gives you",
  "signIn.redirect": "Redirect URI {position, number}",
  "signIn.saveFile": "Save the file…",
  "signIn.saveFileStep": "Save the file",
  "signIn.secretHint": "The secret is not your password. It belongs to the app that you added.",
  "signIn.setUp": "Set up sign-in…",
  "signIn.submit": "Sign in",
  "signIn.tryAnotherWay": "The page showed an error: try another way",
  "signIn.uploadHint":
    "Servers call it a “client document”. Upload it unchanged: Emissary remembers the first file that it sees at an address for good, so a changed file needs a new address.",
  "signIn.uploadStep": "Put it online at that address, then check it",
  "signIn.waiting": "Waiting for you in your browser…",
  "signIn.waitingHint": "Sign in there and allow Rehome. If no page opened, paste this link into your browser:",
  "signIn.withBrowser": "Sign in with your browser",
} as const;
