import { createWriteStream } from "node:fs";
import { rm } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import { Busboy, type BusboyFileStream, type BusboyHeaders } from "@fastify/busboy";
import type { Request } from "express";
import { MAX_CONTRIBUTORS } from "../../../shared/record/entries.ts";
import { fileError } from "../../../verifier/files/file-error.ts";
import { MAX_FILE_BYTES } from "../../tables/limits.ts";
import { cutShort, tooLarge } from "../guards/bodies.ts";
import { HttpError } from "../http-error.ts";
import { BYTES } from "../limits.ts";

/** A file that is on the disk, under a temporary name. */
export interface Upload {
  readonly field: string;
  readonly name: string;
  readonly path: string;
  isTooLarge: boolean;
}

/** A form that the official has sent, as plain data. */
export interface Form {
  readonly fields: [name: string, value: string][];
  /** Cards and reveals. The bytes are null if there are too many to be one. */
  readonly smallFiles: { readonly name: string; readonly bytes: Uint8Array | null }[];
  readonly uploads: Upload[];
}

/** The field of the main table. */
export const UPLOAD_FIELD = "file";

/** The field of any other large file. */
export function uploadFieldOf(option: string): string {
  return `${UPLOAD_FIELD}-${option}`;
}

const LIMITS = { fieldSize: BYTES.small, fields: 300, files: MAX_CONTRIBUTORS, fileSize: MAX_FILE_BYTES };

export function fieldOf({ fields }: Form, name: string): string {
  return fields.find(([each]) => each === name)?.[1] ?? "";
}

export function allOf({ fields }: Form, name: string): string[] {
  return fields.flatMap(([each, value]) => (each === name ? [value] : []));
}

export function valuesOf(form: Form, names: readonly string[]): Record<string, string> {
  return Object.fromEntries(names.map((name) => [name, fieldOf(form, name)]));
}

async function smallBytes(stream: BusboyFileStream): Promise<Uint8Array | null> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of stream as AsyncIterable<Buffer>) {
    length += chunk.length;
    if (length <= BYTES.small) chunks.push(chunk);
  }
  return length <= BYTES.small ? new Uint8Array(Buffer.concat(chunks)) : null;
}

export async function removeUploads({ uploads }: Form): Promise<void> {
  await Promise.all(uploads.map(({ path }) => rm(path, { force: true })));
}

/** Reads a form of either encoding. Large files are taken only if `newPath` says where to put them. */
export async function readForm(request: Request, newPath?: () => string): Promise<Form> {
  if (!request.is(["multipart/form-data", "urlencoded"])) throw new HttpError(415, "not-a-form", "This is not a form.");
  const form: Form = { fields: [], smallFiles: [], uploads: [] };
  const streams: BusboyFileStream[] = [];
  const reading: Promise<void>[] = [];

  async function takeFile(field: string, stream: BusboyFileStream, name: string): Promise<void> {
    const isLarge = field === UPLOAD_FIELD || field.startsWith(uploadFieldOf(""));
    if (isLarge && name && newPath && !form.uploads.some((each) => each.field === field)) {
      const upload = { field, name, path: newPath(), isTooLarge: false };
      form.uploads.push(upload);
      await pipeline(stream, createWriteStream(upload.path, { mode: 0o600 })).catch((error: NodeJS.ErrnoException) => {
        throw error.syscall ? fileError("write", upload.path, error) : cutShort();
      });
      upload.isTooLarge = stream.truncated;
      return;
    }
    const bytes = await smallBytes(stream).catch(() => Promise.reject(cutShort()));
    if (name) form.smallFiles.push({ name, bytes }); // A file field that is left empty sends a file with no name.
  }

  try {
    await new Promise<void>((resolve, reject) => {
      const tooMany = (): void => reject(new HttpError(413, "too-large", "The form has too many fields or files."));
      const parser = new Busboy({ headers: request.headers as BusboyHeaders, limits: LIMITS })
        .on("field", (name, value, _, isCut) =>
          isCut ? reject(tooLarge("A field", BYTES.small)) : form.fields.push([name, value]),
        )
        .on("file", (field, stream, name) => {
          streams.push(stream);
          reading.push(takeFile(field, stream, name).catch(reject));
        })
        .on("fieldsLimit", tooMany)
        .on("filesLimit", tooMany)
        .on("error", () => reject(cutShort()))
        .on("finish", () => void Promise.all(reading).then(() => resolve()));
      request.on("close", () => request.complete || reject(cutShort())).pipe(parser);
    });
    return form;
  } catch (error) {
    request.unpipe();
    for (const stream of streams) stream.destroy();
    await Promise.all(reading);
    await removeUploads(form);
    throw error instanceof Error && error.constructor === Error ? cutShort() : error; // Busboy refuses a bad header so.
  }
}
