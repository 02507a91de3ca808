/** A post and its files. */

export const post = {
  "post.hide": "Hide post",
  "post.noPreview": "No preview",
  "post.pinned": "Pinned",
  "post.reply": "Reply",
  "post.show": "Show post",
  "post.showSensitive": "Show {count, plural, one {# sensitive file} other {# sensitive files}}",
  "post.undated": "Dated when it is posted",
  "post.undescribed": "{kind, select, image {Picture} video {Video} audio {Sound} other {File}} without a description",
  "post.warning": "Content warning:",
} as const;
