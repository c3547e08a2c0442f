// How names are compared. The server sorts a draw's pages with this file, and the browser searches them with it.

/** Without case, accents, spaces or punctuation. */
export function fold(name) {
  return name
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

/** Sorts as text, the same in every locale. Each number follows its length, so that A-9 comes before A-10. */
export function nameKey(name) {
  const measured = (_, digits) => String(digits.length).padStart(3, "0") + digits;
  return fold(name.normalize("NFKD").replace(/0*(\d+)/g, measured));
}
