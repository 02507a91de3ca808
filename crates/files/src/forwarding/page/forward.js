// Looks up the old address in this page's query. It follows `address.js`.
// The query only ever selects a target from the table, and is never shown.

/** @typedef {{ base: string, folders: Record<string, Record<string, string>> }} Table */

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
  const [target] = keysOfAsked(rest).flatMap((key) => lookUp(/** @type {Table} */ (table), key));
  document.getElementById(target ? "found" : "unknown")?.removeAttribute("hidden");
  if (target) {
    document.getElementById("target")?.setAttribute("href", target);
    location.replace(target);
  }
}

const asked = askedAddress();
if (asked !== undefined) forward(asked);
