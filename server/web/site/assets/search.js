// The search forms: one in a draw, and one across the draws of a list.
import { caseAt, lookUp } from "./lookup.js";

const MATCHES_SHOWN = 20;
const DRAWS_AT_ONCE = 6;

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function numbersOnly(example) {
  return `To keep people’s names private, only their numbers are public, such as “${example}”. Type the number from your letter, or ask the office for it.`;
}

async function searchDraw(draw, wanted) {
  const { found, matches, isWhole, isMistaken, example } = await lookUp(draw, wanted);
  if (found) {
    location.assign(found.href);
    return { message: `Found ${found.name}.`, items: [] };
  }
  const missing = `Nothing in this draw is exactly “${wanted}”.`;
  if (isMistaken) return { message: `${missing} ${numbersOnly(example)}`, items: [] };
  const count = matches.length === 1 ? "1 is like it" : `${matches.length} are like it`;
  const more = matches.length > MATCHES_SHOWN ? `; the first ${MATCHES_SHOWN} follow` : "";
  const near = matches.length > 0 ? ` ${isWhole ? "" : "At least "}${count}${more}.` : " Check the spelling.";
  const advice = isWhole ? "" : ` In a list this long, type it in full from its first character, as in “${example}”.`;
  const items = matches
    .slice(0, MATCHES_SHOWN)
    .map(({ name, href }) => element("li", {}, element("a", { href }, name)));
  return { message: `${missing}${near}${advice}`, items };
}

/** People leave the letters off their number, so "15969" is tried as "A-15969" too, if the list's names start so. */
async function lookUpNumber(draw, wanted) {
  const answer = await lookUp(draw, wanted);
  const prefix = /^\d+$/.test(wanted) && /^(\p{L}+-)\d+$/u.exec(answer.example ?? "")?.[1];
  if (!prefix) return answer;
  const inFull = await lookUp(draw, prefix + wanted);
  return inFull.found ? inFull : answer;
}

/** One listed draw's answer. A draw that cannot be fetched is counted, so that "not found" is never said of it. */
async function searchListed(link, wanted) {
  const draw = link.getAttribute("href");
  // A corrected draw has the title of the cancelled one that it replaces.
  const title = link.textContent + (link.dataset.status === "cancelled" ? " (cancelled)" : "");
  try {
    const answer = await lookUpNumber(draw, wanted);
    return { ...answer, title, sentence: answer.found && (await caseAt(draw, answer.found.rank)) };
  } catch {
    return { title, isUnread: true, matches: [] };
  }
}

async function searchAll(wanted) {
  const links = [...document.querySelectorAll(".register > li > a")];
  const answers = [];
  for (let at = 0; at < links.length; at += DRAWS_AT_ONCE) {
    answers.push(...(await Promise.all(links.slice(at, at + DRAWS_AT_ONCE).map((link) => searchListed(link, wanted)))));
  }
  const unread = answers.filter(({ isUnread }) => isUnread).length;
  const gap = unread > 0 ? ` ${unread} of the draws could not be searched. Try again.` : "";
  const hits = answers.filter(({ found }) => found);
  if (hits.length > 0) {
    const items = hits.map(({ found, title, sentence }) =>
      element("li", { className: "notice" }, element("a", { href: found.href }, title), element("p", {}, sentence)),
    );
    return { message: `“${wanted}” is in ${hits.length === 1 ? "1 draw" : `${hits.length} draws`}.${gap}`, items };
  }
  const near = answers.flatMap(({ matches, title }) =>
    matches.slice(0, MATCHES_SHOWN).map((row) => ({ ...row, title })),
  );
  const items = near
    .slice(0, MATCHES_SHOWN)
    .map(({ name, href, title }) => element("li", {}, element("a", { href }, name), `, in ${title}`));
  const mistaken = answers.find(({ isMistaken }) => isMistaken);
  const advice = mistaken
    ? numbersOnly(mistaken.example)
    : near.length > 0
      ? "These are like it."
      : "Check the spelling.";
  return { message: `“${wanted}” was not found in the draws on this page. ${advice}${gap}`, items };
}

export function startSearch(form) {
  const { draw } = form.dataset;
  let latest = 0;
  form.hidden = false;
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const [turn, wanted] = [++latest, form.elements.wanted.value.trim()];
    form.querySelector("output").textContent = "Searching…";
    const { message, items } = await (draw ? searchDraw(draw, wanted) : searchAll(wanted)).catch((error) => ({
      message: `The list could not be fetched (${error.message}). Try again, or use the index of names.`,
      items: [],
    }));
    if (turn !== latest) return;
    form.querySelector("output").textContent = message;
    form.querySelector("ul").replaceChildren(...items);
  });
}
