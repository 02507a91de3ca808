// Matches by substring and not by word, since Chinese and Japanese put no spaces between words.

/* exported wordsOf, excerptOf */

const CHARACTERS_BEFORE = 80;
const CHARACTERS_SHOWN = 360;

/**
 * One spelling for every case and width. Going through upper case makes "ß" and "ss" the same.
 * @param {string} text
 */
function fold(text) {
  return text.normalize("NFKC").toLowerCase().toUpperCase().toLowerCase().replaceAll("ς", "σ").normalize("NFKC");
}

/** @param {string} query */
function wordsOf(query) {
  return fold(query).split(/\s+/).filter(Boolean);
}

/**
 * The part of a text around its first match, with the matches marked.
 * @param {string} text
 * @param {string[]} words
 */
function excerptOf(text, words) {
  // Folding changes lengths, so each character is folded with its accents and keeps its place.
  const characters = text.match(/.[\p{M}\uFF9E\uFF9F]*/gsu) ?? [];
  const pieces = characters.map(fold);
  const places = pieces.flatMap((piece, place) => Array.from({ length: piece.length }, () => place));
  const folded = pieces.join("");
  const isMatch = characters.map(() => false);
  for (const word of words) {
    for (let at = folded.indexOf(word); at >= 0; at = folded.indexOf(word, at + word.length)) {
      for (const place of places.slice(at, at + word.length)) isMatch[place] = true;
    }
  }

  const latestStart = characters.length - CHARACTERS_SHOWN;
  const start = Math.max(0, Math.min(isMatch.indexOf(true) - CHARACTERS_BEFORE, latestStart));
  const end = Math.min(characters.length, start + CHARACTERS_SHOWN);
  const excerpt = document.createElement("p");
  excerpt.dir = "auto";
  if (start > 0) excerpt.append("…");
  for (let from = start; from < end;) {
    const change = isMatch.indexOf(!isMatch[from], from);
    const to = change < 0 ? end : Math.min(change, end);
    const parent = isMatch[from] ? excerpt.appendChild(document.createElement("mark")) : excerpt;
    parent.append(characters.slice(from, to).join(""));
    from = to;
  }
  if (end < characters.length) excerpt.append("…");
  return excerpt;
}
