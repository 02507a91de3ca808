/** Estimates of time. */

export const format = {
  "format.about": "About {duration}",
  "format.aboutLeft": "About {duration} left",
  "format.underMinute": "Less than a minute",
  "format.underMinuteLeft": "Less than a minute left",
} as const;
