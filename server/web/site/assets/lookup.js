// Finds a name in a draw, and its case. `draw` is the way to the draw's page, such as "./" or "draws/ID/".
import { fold, nameKey } from "./name-key.js";

const fetched = new Map();

/** Each file is fetched once, unless that failed. */
async function fetchJson(url) {
  if (fetched.has(url)) return fetched.get(url);
  const response = await fetch(url);
  if (!response.ok) throw new Error(`status ${response.status}`);
  fetched.set(url, await response.json());
  return fetched.get(url);
}

/** A long list's names come in parts, in name order. Fetches the part where `key` belongs, and the next if it may run on. */
async function rowsNear(key, draw, { firsts, names, namesPerPart, rowsPerPage }) {
  if (names)
    return { isWhole: true, rows: names.map((name, rank) => ({ name, rank, href: `${draw}#row-${rank + 1}` })) };
  const keys = firsts.map(nameKey);
  const before = Math.max(0, keys.filter((first) => first < key).length - 1);
  const parts = keys[before + 1]?.startsWith(key) ? [before, before + 1] : [before];
  const lists = await Promise.all(parts.map((part) => fetchJson(`${draw}find/${part + 1}.json`)));
  const rows = lists.flat().map((name, at) => {
    const rank = before * namesPerPart + at;
    return { name, rank, href: `${draw}names/${Math.floor(rank / rowsPerPage) + 1}/#row-${rank + 1}` };
  });
  return { isWhole: parts.length === firsts.length, rows };
}

/**
 * `found` is the row asked for, if there is exactly one. A near miss may be somebody else, so it is only in `matches`.
 * `isMistaken` says that a name was typed where only numbers are public.
 */
export async function lookUp(draw, wanted) {
  const index = await fetchJson(`${draw}find/index.json`);
  const [key, folded] = [nameKey(wanted), fold(wanted)];
  const { rows, isWhole } = await rowsNear(key, draw, index);
  const same = rows.filter(({ name }) => name === wanted || (folded !== "" && nameKey(name) === key));
  const exact = same.find(({ name }) => name === wanted) ?? same.find(({ name }) => fold(name) === folded);
  if (exact && (exact.name === wanted || same.length === 1)) return { found: exact, matches: [] };
  const matches = [...new Set([...same, ...rows.filter(({ name }) => folded !== "" && fold(name).includes(folded))])];
  const isMistaken = index.isNumbered && matches.length === 0 && /\p{L}/u.test(wanted) && !/\d/.test(wanted);
  return { found: null, matches, isWhole, isMistaken, example: index.firsts[0] };
}

/** The case of the row at `rank` in name order, in a sentence or two. */
export async function caseAt(draw, rank) {
  const { cases, rowsPerPage } = await fetchJson(`${draw}find/index.json`);
  return (cases ?? (await fetchJson(`${draw}cases/${Math.floor(rank / rowsPerPage) + 1}.json`)))[rank % rowsPerPage];
}
