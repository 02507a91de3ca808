/** The saved report. */

export const report = {
  "report.holds": "What became of every item, and why",
  "report.holdsDetail": "It comes as a page to read in your browser, and as a table for a spreadsheet.",
  "report.offer": "Keep a record",
  "report.offerDetail": "A report lists what became of every item.",
  "report.open": "Save a report…",
  "report.private":
    "It has the first words of your direct messages and other private posts, and shows whom you block. Keep it to yourself.",
  "report.saved": "Your report is saved",
  "report.title": "Save a report",
} as const;
