/** The browser's storage, which may be switched off or full. */

export function attempt<T>(use: () => T): T | null {
  try {
    return use();
  } catch {
    return null;
  }
}

export function stored(key: string): string | null {
  return attempt(() => localStorage.getItem(key));
}

/** False if the browser would not keep it. */
export function store(key: string, value: string): boolean {
  attempt(() => localStorage.setItem(key, value));
  return stored(key) === value;
}
