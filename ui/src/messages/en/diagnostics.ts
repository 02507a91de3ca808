/** The diagnostics file. */

export const diagnostics = {
  "diagnostics.holds": "One text file, for when you ask for help",
  "diagnostics.holdsDetail":
    "It says what Rehome did and how many items it handled, and may name your servers. You can read it before you share it.",
  "diagnostics.open": "Save diagnostics…",
  "diagnostics.safe": "Your posts and sign-ins are not in it",
  "diagnostics.safeDetail": "Nobody can get into your accounts with it, and Rehome sends it nowhere.",
  "diagnostics.saved": "The diagnostics are saved",
  "diagnostics.title": "Save diagnostics",
} as const;
