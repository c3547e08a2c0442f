// All that scripts add to the public pages. Each page can be read, and each row found, without them.
import { startChoosing } from "./chosen.js";
import { startSearch } from "./search.js";

/** Browsers refuse a canvas with a longer side, or a larger area, than about this. */
const [LONGEST_SIDE, LARGEST_AREA] = [16_000, 16_000_000];

async function downloadPng(name) {
  const image = Object.assign(new Image(), { src: "chart.svg" });
  await image.decode();
  const { naturalWidth: width, naturalHeight: height } = image;
  const scale = Math.min(2, LONGEST_SIDE / height, Math.sqrt(LARGEST_AREA / width / height));
  const canvas = Object.assign(document.createElement("canvas"), { width: width * scale, height: height * scale });
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  const png = await new Promise((resolve) => canvas.toBlob(resolve));
  Object.assign(document.createElement("a"), { href: URL.createObjectURL(png), download: name }).click();
}

for (const form of document.querySelectorAll("form.search")) startSearch(form);
for (const card of document.querySelectorAll(".case")) startChoosing(card);

// A copy that was made before a draw was due cannot know that the time has passed, but the reader's clock does.
for (const note of document.querySelectorAll("[data-due]")) note.hidden = Date.now() <= Date.parse(note.dataset.due);

for (const button of document.querySelectorAll("button.print")) {
  button.hidden = false;
  button.addEventListener("click", () => print());
}

for (const button of document.querySelectorAll("button[data-png]")) {
  button.closest("li").hidden = false;
  button.addEventListener("click", () =>
    downloadPng(button.dataset.png).catch(() => {
      button.nextElementSibling.textContent = "This browser could not make the picture. Download the SVG instead.";
    }),
  );
}
