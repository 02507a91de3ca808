// Reads the old address in this page's query, as `query.rs` and `address.rs` do for the oracle.

/* exported askedAddress, keysOfAsked */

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

/** Everything after the parameter that names an old address, if the query has one. */
function askedAddress() {
  return /(?:^\?|&)(?:url|redirect_ap_obj)=(.*)/.exec(location.search)?.[1];
}

/**
 * The keys that the query may be asking for, the likeliest first.
 * @param {string} rest What `askedAddress` gave.
 */
function keysOfAsked(rest) {
  // The browser takes the fragment of an unescaped address for this page's own.
  return [rest + location.hash, rest].flatMap(readingsOf).flatMap(keysOf);
}
