// All that scripts add to the public pages. Each page can be read, and each row found, without them.
import { fold, nameKey } from "./name-key.js";

const MATCHES_SHOWN = 20;

async function fetchJson(url) {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`status ${response.status}`);
  return response.json();
}

function rowsOnThisPage() {
  const rows = [...document.querySelectorAll("tr[id^='row-']")];
  return {
    isWhole: true,
    rows: rows.map((row) => ({ name: row.querySelector("th").textContent, href: `#${row.id}` })),
  };
}

/** A long list's names come in parts, in name order. Fetches the part where `key` belongs, and the next if it may run on. */
async function rowsNear(key, draw) {
  const { firsts, namesPerPart, rowsPerPage } = await fetchJson(`${draw}find/index.json`);
  const keys = firsts.map(nameKey);
  const before = Math.max(0, keys.filter((first) => first < key).length - 1);
  const parts = keys[before + 1]?.startsWith(key) ? [before, before + 1] : [before];
  const lists = await Promise.all(parts.map((part) => fetchJson(`${draw}find/${part + 1}.json`)));
  const rows = lists.flat().map((name, at) => {
    const rank = before * namesPerPart + at;
    return { name, href: `${draw}names/${Math.floor(rank / rowsPerPage) + 1}/#row-${rank + 1}` };
  });
  return { isWhole: parts.length === firsts.length, rows };
}

function listItem({ name, href }) {
  const item = document.createElement("li");
  item.append(Object.assign(document.createElement("a"), { href, textContent: name }));
  return item;
}

/** Goes straight to a row only if it is the one asked for. A near miss may be somebody else, so it is only listed. */
async function search(form, wanted) {
  const [key, folded] = [nameKey(wanted), fold(wanted)];
  const { draw } = form.dataset;
  const { rows, isWhole } = draw === undefined ? rowsOnThisPage() : await rowsNear(key, draw);
  const same = rows.filter(({ name }) => name === wanted || (folded !== "" && nameKey(name) === key));
  const exact = same.find(({ name }) => name === wanted) ?? same.find(({ name }) => fold(name) === folded);
  if (exact && (exact.name === wanted || same.length === 1)) {
    location.assign(exact.href);
    return { message: `Found ${exact.name}.`, matches: [] };
  }
  const matches = [...new Set([...same, ...rows.filter(({ name }) => folded !== "" && fold(name).includes(folded))])];
  const count = matches.length === 1 ? "1 is like it" : `${matches.length} are like it`;
  const more = matches.length > MATCHES_SHOWN ? `; the first ${MATCHES_SHOWN} follow` : "";
  const found = matches.length > 0 ? ` ${isWhole ? "" : "At least "}${count}${more}.` : " Check the spelling.";
  const advice = isWhole
    ? ""
    : ` In a list this long, type it in full from its first character, as in “${rows[0].name}”.`;
  return { message: `Nothing in this draw is exactly “${wanted}”.${found}${advice}`, matches };
}

for (const form of document.querySelectorAll("form.search")) {
  form.hidden = false;
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const { message, matches } = await search(form, form.elements.wanted.value.trim()).catch((error) => ({
      message: `The list could not be fetched (${error.message}). Try again, or use the index of names.`,
      matches: [],
    }));
    form.querySelector("output").textContent = message;
    form.querySelector("ul").replaceChildren(...matches.slice(0, MATCHES_SHOWN).map(listItem));
  });
}

// A copy that was made before a draw was due cannot know that the time has passed, but the reader's clock does.
for (const note of document.querySelectorAll("[data-due]")) note.hidden = Date.now() <= Date.parse(note.dataset.due);

for (const button of document.querySelectorAll("button.print")) {
  button.hidden = false;
  button.addEventListener("click", () => print());
}
