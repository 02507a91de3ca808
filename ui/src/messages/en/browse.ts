/** Browsing what a move has saved. */

export const browse = {
  "browse.anyAudience": "Any audience",
  "browse.audience": "Audience",
  "browse.empty": "Nothing is saved here.",
  "browse.emptyAudience": "You have no posts with that audience.",
  "browse.fromAccount": "From @{handle}.",
  "browse.fromFiles": "From your files.",
  "browse.fromPractice": "From the practice account.",
  "browse.items": "{count, plural, one {# item} other {# items}}",
  "browse.itemsFound": "{orMore, select, true {At least } other {}}{count, plural, one {# item} other {# items}} found",
  "browse.noMatch": "Nothing matches “{search}”. Try fewer words.",
  "browse.noMatchForAudience": "Nothing matches “{search}”. Try fewer words, or any audience.",
  "browse.noMatchInKind": "Nothing matches “{search}”. Try fewer words, or look in “Everything”.",
  "browse.posts": "{count, plural, one {# post} other {# posts}}",
  "browse.postsFound": "{orMore, select, true {At least } other {}}{count, plural, one {# post} other {# posts}} found",
  "browse.postsTitle": "Your posts",
  "browse.private": "Only you can see this page.",
  "browse.privateWithPosts": "Private posts are here too: only you can see this page.",
  "browse.title": "What Rehome has saved",
  "browse.toBackup": "Go to the backup",
  "browse.toMove": "Go to the move",
} as const;
