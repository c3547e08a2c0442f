// The row that the reader has chosen: its case in a sentence, and its stretch marked on the ruler.
import { caseAt, lookUp } from "./lookup.js";

/** Marks the stretches of that name, and returns one that is in sight. */
function mark(name) {
  const stretches = [...document.querySelectorAll(".stretch")];
  for (const stretch of stretches) stretch.classList.toggle("chosen", stretch.textContent === name);
  return stretches.find((stretch) => stretch.textContent === name && stretch.getClientRects().length > 0);
}

async function rankOf(draw, row, name) {
  return row.id.startsWith("row-") ? Number(row.id.slice(4)) - 1 : (await lookUp(draw, name)).found.rank;
}

export function startChoosing(card) {
  const [sentence, toRuler] = [card.querySelector("p"), card.querySelector(".to-ruler")];
  let stretch;

  async function show() {
    const { hash } = location;
    const row = /^#(row|step)-\d+$/.test(hash) ? document.getElementById(hash.slice(1)) : null;
    const name = row?.querySelector("th")?.textContent;
    stretch = mark(name);
    card.hidden = true;
    if (!row) return;
    if (hash.startsWith("#step-")) stretch?.scrollIntoView({ block: "center" });
    // The row itself is in sight and says the same in figures, so a case that cannot be fetched is left out.
    const { draw } = card.dataset;
    const words = await rankOf(draw, row, name)
      .then((rank) => caseAt(draw, rank))
      .catch(() => null);
    if (!words || location.hash !== hash) return;
    toRuler.hidden = !stretch || hash.startsWith("#step-");
    card.hidden = false;
    sentence.textContent = words;
  }

  toRuler.addEventListener("click", () => stretch.scrollIntoView({ block: "center" }));
  card.querySelector(".close").addEventListener("click", () => {
    card.hidden = true;
  });
  document.addEventListener("click", ({ target }) => {
    const row = target.closest("tr[id^='row-'], tr[id^='step-']");
    if (target.matches(".stretch")) location.assign(`#step-${target.dataset.step}`);
    else if (row && !target.closest("a") && getSelection().isCollapsed) location.replace(`#${row.id}`);
  });
  addEventListener("hashchange", show);
  show();
}
