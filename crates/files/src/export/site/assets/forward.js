// Leads the old address in this page's query to its page in the site. The query only ever selects
// a page from the table, and is never shown.

/**
 * As `hash` in `forward.rs`: change both together.
 * @param {string} key
 */
function hashOf(key) {
  return new TextEncoder().encode(key).reduce((hash, byte) => (Math.imul(hash, 31) + byte) >>> 0, 0);
}

/**
 * The keys of an id that is no web address, as in `addresses.rs`.
 * @param {string} rest
 */
function exactKeysOf(rest) {
  const value = rest.split("&")[0] ?? rest;
  const ids = [rest + location.hash, rest, value];
  try {
    ids.push(decodeURIComponent(value));
  } catch {
    // It was not percent-encoded.
  }
  return ids.map((id) => ` ${id}`);
}

/** @param {string} rest */
async function pageOf(rest) {
  const shards = Number(document.getElementById("answer")?.dataset.shards);
  for (const key of new Set([...keysOfAsked(rest), ...exactKeysOf(rest)])) {
    const pairs = /** @type {[string, string][]} */ (await loadShard("forward", hashOf(key) % shards));
    const page = new Map(pairs).get(key);
    if (page) return page;
  }
  return undefined;
}

/** @param {string} id */
function reveal(id) {
  document.getElementById(id)?.removeAttribute("hidden");
}

pageOf(askedAddress() ?? "").then(
  (page) => {
    if (page) location.replace(page);
    else reveal("unknown");
  },
  () => {
    reveal("failed");
  },
);
