/** All that a script adds to the console: it presses buttons and follows links that are on the page anyway. */
export const CONSOLE_JS = `
for (const select of document.querySelectorAll("select[data-updates]")) {
  // The arrow keys change a closed list's value at every press, so only a choice made by pointing is acted on.
  let isPointed = false;
  select.addEventListener("pointerdown", () => { isPointed = true; });
  select.addEventListener("keydown", () => { isPointed = false; });
  select.addEventListener("change", () => isPointed && document.getElementById(select.dataset.updates).click());
}

const progress = document.getElementById("progress");
while (progress) {
  await new Promise((resolve) => setTimeout(resolve, 1000));
  const html = await fetch(progress.dataset.page).then((reply) => reply.text(), () => null);
  if (html === null) continue;
  const now = new DOMParser().parseFromString(html, "text/html").getElementById("progress");
  if (!now) {
    location.replace(progress.dataset.page);
    break;
  }
  progress.textContent = now.textContent;
}
`;
