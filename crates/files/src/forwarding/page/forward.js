// Looks up the old address in this page's query, as `query.rs` and `address.rs` do for the oracle.
// The query only ever selects a target from the table, and is never shown.

/** @typedef {{ base: string, folders: Record<string, Record<string, string>> }} Table */

const MOST_OWN_PARAMETERS = 8;
const DELIMITERS = "%/?#&=+";

/** @param {string} escape */
function uniformEscape(escape) {
  const character = String.fromCharCode(parseInt(escape.slice(1), 16));
  return /[!-~]/.test(character) && !DELIMITERS.includes(character) ? character : escape.toUpperCase();
}

/**
 * The keys that an address may have in the table, the closest first.
 * @param {URL} url
 */
function keysOf(url) {
  const place = (url.host + url.pathname).replace(/\/+$/, "");
  const parameters = url.search.split("&");
  const endings = [url.search + url.hash, url.search];
  for (let count = Math.min(parameters.length, MOST_OWN_PARAMETERS); count >= 0; count--) {
    endings.push(parameters.slice(0, count).join("&"));
  }
  return endings.map((ending) => (place + ending).replace(/%[0-9a-f]{2}/gi, uniformEscape));
}

/**
 * Emissary appends the address unescaped, and the LOLA draft percent-encodes it.
 * @param {string} rest Everything after the parameter's name.
 */
function readingsOf(rest) {
  const value = rest.split("&")[0] ?? rest;
  return [() => rest, () => value, () => decodeURIComponent(value)].flatMap((read) => {
    try {
      const url = new URL(read());
      return /^https?:$/.test(url.protocol) && !url.username && !url.password ? [url] : [];
    } catch {
      return [];
    }
  });
}

/**
 * @param {Table} table
 * @param {string} key
 */
function lookUp({ base, folders }, key) {
  const cut = key.lastIndexOf("/") + 1;
  const ending = folders[key.slice(0, cut)]?.[key.slice(cut)];
  // A name such as "constructor" finds something that is not in the table.
  return typeof ending === "string" ? [base + ending] : [];
}

/** @param {string} rest */
function forward(rest) {
  /** @type {unknown} */
  const table = JSON.parse(document.getElementById("table")?.textContent ?? "");
  // The browser takes the fragment of an unescaped address for this page's own.
  const keys = [rest + location.hash, rest].flatMap(readingsOf).flatMap(keysOf);
  const [target] = keys.flatMap((key) => lookUp(/** @type {Table} */ (table), key));
  document.getElementById(target ? "found" : "unknown")?.removeAttribute("hidden");
  if (target) {
    document.getElementById("target")?.setAttribute("href", target);
    location.replace(target);
  }
}

const asked = /(?:^\?|&)(?:url|redirect_ap_obj)=(.*)/.exec(location.search)?.[1];
if (asked !== undefined) forward(asked);
