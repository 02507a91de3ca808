/** The chart of posts over the years. */

export const years = {
  "years.arrived": "On your new account",
  "years.kept": "Only saved here",
  "years.pending": "To be copied",
  "years.title": "Your posts over the years",
  "years.year": "Year",
} as const;
