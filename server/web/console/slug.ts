/** "Council seats, 2027" as `council-seats-2027`. It is empty if the text has no Latin letter or digit. */
export function slugOf(text: string): string {
  const words =
    text
      .normalize("NFKD")
      .replace(/\p{M}/gu, "")
      .toLowerCase()
      .match(/[a-z0-9]+/g) ?? [];
  return words.join("-").slice(0, 64).replace(/-$/, "");
}
