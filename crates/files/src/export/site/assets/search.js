// The search page. The query and the posts only ever become text nodes.

/**
 * What `search.rs` writes of a post.
 * @typedef {[page: string, date: string, language: string, warning: string, text: string, descriptions: string, isSensitive: boolean]} Row
 */

const RESULTS_AT_A_TIME = 40;

const queryBox = /** @type {HTMLInputElement} */ (document.getElementById("query"));
const statusLine = /** @type {HTMLElement} */ (document.getElementById("status"));
const results = /** @type {HTMLElement} */ (document.getElementById("results"));
const moreButton = /** @type {HTMLElement} */ (document.getElementById("more"));

/** @type {Map<number, Promise<{ row: Row, folded: string }[]>>} */
const loadedShards = new Map();

/** @type {{ words: string[], found: Row[], wanted: number }} */
let latest = { words: [], found: [], wanted: 0 };

/** @param {number} number */
function postsOf(number) {
  const posts =
    loadedShards.get(number) ??
    loadShard("search", number).then((rows) =>
      /** @type {Row[]} */ (rows).map((row) => ({ row, folded: fold([row[3], row[4], row[5]].join("\n")) })),
    );
  loadedShards.set(number, posts);
  return posts;
}

/**
 * @param {string} name
 * @param {Record<string, string>} attributes
 * @param {(Node | string)[]} children
 */
function element(name, attributes, ...children) {
  const made = document.createElement(name);
  for (const [attribute, value] of Object.entries(attributes)) made.setAttribute(attribute, value);
  made.append(...children);
  return made;
}

/**
 * @param {string} label
 * @param {string} warning
 * @param {Node[]} content
 */
function foldedAway(label, warning, content) {
  const summary = [element("span", { class: "label", lang: "en" }, label), " ", element("bdi", {}, warning)];
  return element("details", { class: "fold" }, element("summary", {}, ...summary), ...content);
}

/** @param {Row} row */
function resultOf([page, date, language, warning, text, descriptions, isSensitive]) {
  const content = text ? [element("div", { class: "words" }, excerptOf(text, latest.words))] : [];
  if (descriptions) {
    const described = element("div", { class: "described" }, excerptOf(descriptions, latest.words));
    content.push(isSensitive ? foldedAway("Sensitive media", "", [described]) : described);
  }
  const shown = warning ? [foldedAway("Content warning", warning, content)] : content;
  const when = element("div", { class: "when" }, element("a", { href: page }, date));
  return element("article", {}, when, element("div", { class: "what content", lang: language }, ...shown));
}

function showFound() {
  results.append(...latest.found.slice(results.childElementCount, latest.wanted).map(resultOf));
  moreButton.hidden = latest.found.length <= latest.wanted;
}

async function search() {
  /** @type {typeof latest} */
  const own = { words: wordsOf(queryBox.value), found: [], wanted: RESULTS_AT_A_TIME };
  latest = own;
  results.replaceChildren();
  showFound();
  statusLine.textContent = own.words.length > 0 ? "Searching…" : "";
  if (own.words.length === 0) return;
  for (let number = 0; number < Number(results.dataset.shards); number++) {
    const posts = await postsOf(number).catch(() => undefined);
    if (latest !== own) return;
    if (!posts) {
      statusLine.textContent = "Some posts could not be loaded, so results are missing. Reload the page to try again.";
      return;
    }
    for (const { row, folded } of posts) if (own.words.every((word) => folded.includes(word))) own.found.push(row);
    showFound();
  }
  const count = own.found.length;
  statusLine.textContent = `${count === 0 ? "No" : count.toLocaleString("en")} ${count === 1 ? "post" : "posts"} found`;
}

queryBox.addEventListener("input", () => void search());
// Kept in the fragment, the query is there after Back, and the host never learns it.
queryBox.addEventListener("change", () => {
  history.replaceState(null, "", `#${new URLSearchParams({ q: queryBox.value }).toString()}`);
});
moreButton.addEventListener("click", () => {
  const firstNew = results.childElementCount;
  latest.wanted += RESULTS_AT_A_TIME;
  showFound();
  results.children[firstNew]?.querySelector("a")?.focus();
});
queryBox.value = new URLSearchParams(location.hash.slice(1) || location.search).get("q") ?? queryBox.value;
void search();
