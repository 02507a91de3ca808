/** Forwarding old links. */

export const forwarding = {
  "forwarding.address": "The page’s address",
  "forwarding.addressExample": "https://yourname.example/moved/",
  "forwarding.addressStep": "Give Rehome its address",
  "forwarding.chooseFolder": "Choose a folder…",
  "forwarding.doItForMe": "Do it for me",
  "forwarding.doItForMeDetail": "For practice, Rehome can do all three steps on a made-up website.",
  "forwarding.handOverHint":
    "Only they can forward its links now. They need nginx.conf or Caddyfile, each of which explains itself at the top. Ask them to wait until your followers have arrived.",
  "forwarding.handOverStep": "Give them to whoever runs your old server",
  "forwarding.inUse": "Your old server sends visitors on through {address}, so keep that page online.",
  "forwarding.leftOut":
    "{posts, plural, one {# post was copied but has} other {# posts were copied but have}} no web address that can be forwarded.",
  "forwarding.mustStay": "Your old server sends visitors to {address}, so the page must stay at that address.",
  "forwarding.notSetUp": "They do not lead to the copies by themselves. Forwarding them is optional.",
  "forwarding.open": "Forwarding…",
  "forwarding.purpose":
    "Links that people saved or shared can lead to your new profile{posts, plural, =0 {} one { and to the copy of # public or unlisted post} other { and to the copies of # public or unlisted posts}}. This is optional.",
  "forwarding.replaceStep": "Replace what you put online, if you have copied more since",
  "forwarding.saveHint": "They hold only addresses. Anyone who has them can find your unlisted posts.",
  "forwarding.saveStep": "Save the forwarding files",
  "forwarding.siteHint":
    "If you have put your posts online as a website, you can give that address instead. Old links then lead there.",
  "forwarding.title": "Forward links to your old posts",
  "forwarding.tryLink": "Try an old link",
  "forwarding.uploadHint":
    "Upload it to your own website, or a free one such as Codeberg Pages or GitHub Pages. Choose an address that will last: it cannot be changed after the Move.",
  "forwarding.uploadStep": "Put the file index.html online",
  "forwarding.willBeUsed": "After the Move, your old server will send visitors on through {address}.",
  "forwarding.withdraw": "Stop using it",
} as const;
