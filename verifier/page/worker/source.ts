/** A transcript: a file that the reader chose, or an address on the page's own site. */
export type Source = File | string;

export type OnProgress = (done: number | null) => void;

async function open(source: Source): Promise<{ stream: ReadableStream<Uint8Array>; size: number }> {
  if (typeof source !== "string") return { stream: source.stream(), size: source.size };
  const response = await fetch(source, { mode: "same-origin", cache: "no-cache", credentials: "omit" });
  if (!response.ok || !response.body) throw new Error(`the site answered with status ${response.status}`);
  const size = response.headers.has("content-encoding") ? 0 : Number(response.headers.get("content-length"));
  return { stream: response.body, size };
}

export async function* chunksOf(source: Source, onProgress: OnProgress): AsyncGenerator<Uint8Array> {
  onProgress(null);
  try {
    const { stream, size } = await open(source);
    const reader = stream.getReader();
    let done = 0;
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      done += next.value.length;
      // With the last byte read, a large draw is still to be recomputed.
      onProgress(done < size ? done / size : null);
      yield next.value;
    }
  } catch (error) {
    if (typeof source === "string") throw new Error(`Cannot load ${source}: ${(error as Error).message}.`);
    throw new Error(`Cannot read ${source.name}. It may be a folder, or have changed. Choose the file again.`);
  }
}
