import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { LRUCache } from "lru-cache";
import { changeCount } from "../../ledger/queries.ts";
import type { WebContext } from "../context.ts";
import { isLargeDraw } from "../large-draws.ts";
import type { WorkerQueue } from "../work/queue.ts";
import { locate } from "./locate.ts";
import type { Rendered } from "./render.ts";

const MEMORY_BYTES = 128 * 2 ** 20;
const DISK_BYTES = 2 * 2 ** 30;
/** The memory that a cached resource takes besides its body. */
const OVERHEAD_BYTES = 1024;

interface Cached {
  readonly rendered: Rendered;
  /** The state of the ledger and the clock in which its version was last found to be the current one. */
  checked: string;
}

/** Public resources, each rendered once for each version however many ask for it, and never served stale. */
export class ResourceCache {
  readonly #context: WebContext;
  readonly #spool = mkdtempSync(join(tmpdir(), "allot-serve-"));
  readonly #rendering = new Map<string, Promise<Rendered | null>>();
  readonly #memory = new LRUCache<string, Cached>({
    maxSize: MEMORY_BYTES,
    sizeCalculation: ({ rendered }, address) =>
      rendered.length + (rendered.gzipped?.length ?? 0) + address.length + OVERHEAD_BYTES,
  });
  readonly #disk = new LRUCache<string, Cached>({
    maxSize: DISK_BYTES,
    sizeCalculation: ({ rendered }) => Math.min(rendered.length, DISK_BYTES),
    // A download that has the file open goes on to its end.
    dispose: ({ rendered }) => void rm(rendered.content as string, { force: true }).catch(() => {}),
  });

  constructor(context: WebContext) {
    this.#context = context;
  }

  #held(address: string): Cached | undefined {
    const inMemory = this.#memory.get(address);
    if (inMemory) return inMemory;
    const onDisk = this.#disk.get(address);
    // Systems clear old files out of their temporary folders.
    return onDisk && existsSync(onDisk.rendered.content as string) ? onDisk : undefined;
  }

  #queueFor(address: string): WorkerQueue {
    const { ledger, queues } = this.#context;
    const id = /^(?:\/api\/v1)?\/draws\/([^/]+)/.exec(address)?.[1];
    const isLarge = id === undefined ? address === "/transcript.jsonl" : isLargeDraw(ledger, id);
    return isLarge ? queues.largePages : queues.pages;
  }

  async #render(address: string): Promise<Rendered | null> {
    const rendered = await this.#queueFor(address).run("render", { address, spool: this.#spool });
    this.#memory.delete(address);
    this.#disk.delete(address);
    if (rendered)
      (typeof rendered.content === "string" ? this.#disk : this.#memory).set(address, { rendered, checked: "" });
    return rendered;
  }

  /** Returns a promise only if the resource has to be rendered. Null if nothing is at the address. */
  get(address: string): Rendered | null | Promise<Rendered | null> {
    const { ledger } = this.#context;
    const now = this.#context.now();
    const state = `${changeCount(ledger)} ${now}`;
    const entry = this.#held(address);
    if (entry?.checked === state) return entry.rendered;

    const resource = locate({ ledger, now, baseUrl: this.#context.baseUrl }, address);
    if (!resource) return null;
    if (entry?.rendered.version === resource.version) {
      entry.checked = state;
      return entry.rendered;
    }
    const key = `${resource.version} ${address}`;
    const rendering = this.#rendering.get(key) ?? this.#render(address).finally(() => this.#rendering.delete(key));
    this.#rendering.set(key, rendering);
    return rendering;
  }

  close(): void {
    rmSync(this.#spool, { recursive: true, force: true });
  }
}
