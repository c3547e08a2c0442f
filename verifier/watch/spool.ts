import { writeFileSync } from "node:fs";
import { FileError, fileError } from "../files/file-error.ts";
import { fileChunks } from "../files/source.ts";
import { NetworkError } from "../http/request.ts";

/**
 * A download that can be read more than once. It is saved as it is read, so the very bytes that raise an alarm can
 * be kept, and a host that sends nonsense without end is dropped at its first line.
 */
export class Spool {
  private readonly source: AsyncGenerator<Uint8Array>;
  private readonly path: string;
  private isStarted = false;

  /** `path` is a file that it may write. */
  constructor(source: AsyncGenerator<Uint8Array>, path: string) {
    this.source = source;
    this.path = path;
  }

  private async next(): Promise<Uint8Array | null> {
    const { done, value } = await this.source.next();
    if (done) return null;
    try {
      writeFileSync(this.path, value, { flag: this.isStarted ? "a" : "w" });
    } catch (error) {
      throw fileError("write", this.path, error);
    }
    this.isStarted = true;
    return value;
  }

  /** From the first byte, each time. */
  async *chunks(): AsyncGenerator<Uint8Array> {
    if (this.isStarted) yield* fileChunks(this.path);
    for (let chunk = await this.next(); chunk; chunk = await this.next()) yield chunk;
  }

  /** Saves as much of the rest as it can, since the signature comes last. The file, or null if none was begun. */
  async finish(): Promise<string | null> {
    if (!this.isStarted) return null;
    try {
      while (await this.next());
    } catch (error) {
      if (!(error instanceof NetworkError || error instanceof FileError)) throw error;
    }
    return this.path;
  }

  async close(): Promise<void> {
    await this.source.return(undefined);
  }
}
