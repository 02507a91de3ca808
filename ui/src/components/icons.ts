/** Line drawings on a 24 by 24 grid, as SVG path data. */

const RING = "M12 3a9 9 0 1 0 0 18a9 9 0 0 0 0-18z";
const PERSON = "M9 4.5a3.5 3.5 0 1 0 0 7a3.5 3.5 0 0 0 0-7zM2.5 20c0-3.5 2.8-5.5 6.5-5.5s6.5 2 6.5 5.5";

export const ICONS = {
  // One for each collection, under its name.
  profile: `${RING}M12 7.5a3 3 0 1 0 0 6a3 3 0 0 0 0-6zM6.3 18.8c1.2-1.6 3.2-2.4 5.7-2.4s4.5.8 5.7 2.4`,
  post: "M6 4.5h12a3 3 0 0 1 3 3v6.5a3 3 0 0 1-3 3h-7l-4.5 3.5V17H6a3 3 0 0 1-3-3V7.5a3 3 0 0 1 3-3zM8 9h8M8 12.5h5",
  boost: "M4 12V9.5a3 3 0 0 1 3-3h12M16 3.5l3 3l-3 3M20 12v2.5a3 3 0 0 1-3 3H5M8 20.5l-3-3l3-3",
  favourite: "M12 3.5l2.7 5.5l6 .9l-4.4 4.2l1.1 6L12 17.3l-5.4 2.8l1.1-6L3.3 9.9l6-.9z",
  bookmark: "M7.5 4h9A1.5 1.5 0 0 1 18 5.5v15l-6-4l-6 4v-15A1.5 1.5 0 0 1 7.5 4z",
  follow: `${PERSON}M19 8v6M16 11h6`,
  follower: `${PERSON}M16 4.8a3.4 3.4 0 0 1 0 6.4M18.3 15c2 .8 3.2 2.5 3.2 5`,
  block: `${RING}M5.7 5.7l12.6 12.6`,
  mute: "M3.5 9.5H7L12 5v14l-5-4.5H3.5zM16 9.5l5 5M21 9.5l-5 5",
  domain_block: "M4 4.5h16v6H4zM11 19.5H4v-6h7M7.5 7.5h.01M7.5 16.5h.01M15 14l5 5M20 14l-5 5",
  list: "M9 6.5h11M9 12h11M9 17.5h11M4.5 6.5h.01M4.5 12h.01M4.5 17.5h.01",
  filter: "M4 5h16l-6 7.5V18l-4 2v-7.5z",
  tag: "M10 4L8 20M16 4l-2 16M4.5 9H20M4 15h15.5",
  other: "M6 3.5h8l4.5 4.5v12.5H6zM13.5 3.5v5h5",

  archive: "M3.5 5h17v4h-17zM5 9v10.5h14V9M10 13h4",
  arrow: "M4.5 12h15M13.5 6l6 6l-6 6",
  back: "M14.5 6l-6 6l6 6",
  bin: "M4.5 7h15M9.5 7V4.5h5V7M6.5 7l1 13h9l1-13M10.5 11v5M13.5 11v5",
  check: "M5 12.5l4.5 4.5L19 7.5",
  clock: `${RING}M12 7.5V12l3 2`,
  play: "M8 5.5v13l10.5-6.5z",
  folder: "M3.5 5.5h6l2 2.5h9v11h-17z",
  forward: "M9.5 6l6 6l-6 6",
  globe: `${RING}M3 12h18M12 3c-5 5-5 13 0 18M12 3c5 5 5 13 0 18`,
  hidden: "M3 10c2.2 3 5.2 4.5 9 4.5s6.8-1.5 9-4.5M12 14.5V18M6.5 13.3L4.5 16M17.5 13.3l2 2.7",
  home: "M4 10.5L12 4l8 6.5V20h-5.5v-6h-5v6H4z",
  info: `${RING}M12 11v5.5M12 7.7h.01`,
  link: "M10 14a4 4 0 0 0 5.7 0l3.3-3.3A4 4 0 0 0 13.3 5l-1.1 1.1M14 10a4 4 0 0 0-5.7 0L5 13.3a4 4 0 0 0 5.7 5.7l1.1-1.1",
  lock: "M5.5 10.5h13V20h-13zM8.5 10.5v-3a3.5 3.5 0 0 1 7 0v3M12 14.3v2",
  minus: "M7 12h10",
  outside: "M13.5 4.5h6v6M19.5 4.5L11 13M17.5 14.5v5h-13v-13h5",
  pause: "M9 6v12M15 6v12",
  picture: "M4 5h16v14H4zM4 16l4.5-4.5l4 4L15 13l5 5M15.5 9h.01",
  practice: "M6 21V4M6 4.5h12.5l-3 4l3 4H6",
  question: `${RING}M9.5 9.7a2.5 2.5 0 1 1 3.6 2.2c-.7.4-1.1.9-1.1 1.7M12 16.6h.01`,
  save: "M12 4v11M7.5 10.5L12 15l4.5-4.5M4.5 15.5v4h15v-4",
  search: "M10.5 4a6.5 6.5 0 1 0 0 13a6.5 6.5 0 0 0 0-13zM15.5 15.5L20 20",
  shield: "M12 3l7.5 3v5.5c0 4.5-3 7.8-7.5 9.5c-4.5-1.7-7.5-5-7.5-9.5V6zM9 12l2.2 2.2l4-4.2",
  undo: "M8.5 4.5L4 9l4.5 4.5M4 9h10.5a5.25 5.25 0 0 1 0 10.5H10",
  warning: "M12 4l9.5 16h-19zM12 10.5v4M12 17.2h.01",
} as const;

export type IconName = keyof typeof ICONS;

/** Those that point along the line of text, and so turn round with it. */
export const DIRECTED: readonly IconName[] = ["arrow", "back", "forward", "outside", "undo"];
