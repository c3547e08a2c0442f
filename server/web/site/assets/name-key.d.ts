export function fold(name: string): string;
export function nameKey(name: string): string;
