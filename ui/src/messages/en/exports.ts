/** The archive and the website. */

export const exports = {
  "exports.addLink": "Add the link",
  "exports.alreadyOnline": "Already put it online?",
  "exports.archiveHolds": "Everything, in one folder",
  "exports.archiveHoldsDetail":
    "Your posts and pictures, laid out like Mastodon’s own archive. Your follows, blocks and other lists come as files that Mastodon and GoToSocial can import. Rehome can open it again, too.",
  "exports.archiveOffer": "Take a copy with you",
  "exports.archiveOfferDetail": "An archive holds everything, in files that other programs can read.",
  "exports.archivePrivate":
    "It holds your direct messages and other private posts, and shows whom you block. Keep it to yourself.",
  "exports.archiveSaved": "Your archive is saved",
  "exports.archiveTitle": "Save an archive",
  "exports.changeLink": "Change the link",
  "exports.counting": "Counting your posts…",
  "exports.damaged": "What Rehome has is damaged.",
  "exports.includeOnlyInFiles": "Include the {count, plural, one {# post} other {# posts}} that only my files have",
  "exports.leaveOut": "Leave some out…",
  "exports.linkCancellable": "“Cancel import” removes it again.",
  "exports.linkFromProfile": "Link it from your new profile",
  "exports.linkHint": "Rehome checks that the address works, then adds it to the links on your profile.",
  "exports.linkLater": "Rehome can do that for you after the copy.",
  "exports.linksTo": "Your new profile links to {address}",
  "exports.linkTitle": "Link your website from your new profile",
  "exports.lookStep": "Look it over. So far, only you can see it",
  "exports.making": "Making the website…",
  "exports.mayLack": "For now, it may lack {count, plural, one {# picture or video} other {# pictures and videos}}.",
  "exports.moreNotIncluded":
    "{count, plural, one {# more picture or video} other {# more pictures and videos}} could not be included.",
  "exports.notIncluded":
    "{count, plural, one {# picture or video} other {# pictures and videos}} could not be included.",
  "exports.notInFiles":
    "The files that you gave do not hold {some, select, true {all of yours} other {{count, plural, one {it} other {them}}}}.",
  "exports.notOnServer":
    "Your old server no longer has {some, select, true {all of yours} other {{count, plural, one {it} other {them}}}}.",
  "exports.onlyInFilesHint":
    "Your old account no longer has them. Untick this to keep them all off, whatever is ticked below.",
  "exports.openSite": "Open it in your browser",
  "exports.pickerTitle": "Untick the posts to keep off your website",
  "exports.postsOnly": "{posts, plural, one {# post} other {# posts}}.",
  "exports.postsWithFiles":
    "{posts, plural, one {# post} other {# posts}}, with {files, plural, one {# picture or video} other {# pictures and videos}}.",
  "exports.privatePost": "This post is private, so it is never on the website.",
  "exports.publicCount": "{posts, plural, one {# public post} other {# public posts}}",
  "exports.publicOrUnlistedCount":
    "{posts, plural, one {# public or unlisted post} other {# public or unlisted posts}}",
  "exports.saveAgain": "Afterwards, save this again.",
  "exports.savedWithBackup": "Rehome saves pictures and videos when you start the backup.",
  "exports.savedWithCopy": "Rehome saves pictures and videos when you start the copy.",
  "exports.showPost": "Show this post",
  "exports.showUnlisted": "Also show my {unlisted, plural, one {# unlisted post} other {# unlisted posts}}",
  "exports.siteAddress": "The website’s address",
  "exports.siteAddressExample": "https://yourname.example/",
  "exports.siteHolds":
    "With their dates and pictures, pages by month and hashtag, and a search. Rehome removes the hidden details of where and with what a picture was taken.",
  "exports.siteOffer": "Keep your public posts online",
  "exports.siteOfferDetail": "A website of your own shows them with their dates and pictures.",
  "exports.siteOffline": "Nothing goes online until you put it there",
  "exports.siteOfflineDetail":
    "The website is a folder on this computer. Direct messages and followers-only posts are never in it.",
  "exports.siteReady": "Your website is ready",
  "exports.siteTitle": "Make a website of your posts",
  "exports.tellHint": "Add its address to your profile.",
  "exports.tellStep": "Tell people where it is",
  "exports.unlistedHint": "You kept these out of public timelines. On a website, anyone can find them.",
  "exports.unlistedOnRequest": "Unlisted posts are shown only if you ask for them.",
  "exports.unsavedCancelled":
    "The move was cancelled before Rehome had saved them all. A backup from Home would save them.",
  "exports.unsavedFailed": "Some could not be downloaded. You can retry them in the move, under “Needs a look”.",
  "exports.unsavedUnfinished": "Rehome has not finished saving your pictures and videos.",
  "exports.untickedInBackup": "Posts that you untick stay in your backup.",
  "exports.untickedNotCopied":
    "A post that you untick is also left out of any copying still to come, until you tick it again.",
  "exports.uploadHint":
    "Use your own web space, or a free one such as Codeberg Pages or GitHub Pages. Upload everything in the folder, just as it is. You then get an address to share.",
  "exports.uploadStep": "Put it online, if you like",
  "exports.whichPages": "{count, plural, one {The page} other {The # pages}} in the website’s folder",
} as const;
