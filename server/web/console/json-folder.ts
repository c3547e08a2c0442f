import { existsSync, mkdirSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import type * as z from "zod/mini";
import { fileError } from "../../../verifier/files/file-error.ts";
import { readJsonFile } from "../../../verifier/files/read.ts";
import { writeWhole } from "../../../verifier/files/write.ts";

/** A folder of small JSON files of one shape, which only their owner can read. It is made at the first write. */
export class JsonFolder<Value> {
  readonly path: string;
  readonly #schema: z.ZodMiniType<Value>;

  constructor(path: string, schema: z.ZodMiniType<Value>) {
    this.path = path;
    this.#schema = schema;
  }

  #fileOf(key: string): string {
    return join(this.path, `${key}.json`);
  }

  /** Of every file, JSON or not. */
  fileNames(): string[] {
    return existsSync(this.path) ? readdirSync(this.path) : [];
  }

  create(): void {
    try {
      mkdirSync(this.path, { recursive: true, mode: 0o700 });
    } catch (error) {
      throw fileError("write", this.path, error);
    }
  }

  find(key: string): Value | null {
    const file = this.#fileOf(key);
    return existsSync(file) ? readJsonFile(file, (value) => this.#schema.parse(value)) : null;
  }

  findIfSound(key: string): Value | null {
    try {
      return this.find(key);
    } catch {
      return null;
    }
  }

  /** One that cannot be read is left out, so that it does not shut the official out of the console. */
  all(): Value[] {
    const keys = this.fileNames().flatMap((name) => /^(.+)\.json$/.exec(name)?.[1] ?? []);
    return keys.flatMap((key) => this.findIfSound(key) ?? []);
  }

  save(key: string, value: Value): void {
    this.create();
    writeWhole(this.#fileOf(key), `${JSON.stringify(value)}\n`, { mode: 0o600 });
  }

  remove(key: string): void {
    rmSync(this.#fileOf(key), { force: true });
  }
}
