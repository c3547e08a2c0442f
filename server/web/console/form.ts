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

/** A form that the official has sent, as plain data. */
export interface Form {
  readonly fields: [name: string, value: string][];
  /** Cards and reveals. The bytes are null if there are too many to be one. */
  readonly smallFiles: { readonly name: string; readonly bytes: Uint8Array | null }[];
  /** The table, which is on the disk. */
  upload: { readonly name: string; readonly path: string; readonly isTooLarge: boolean } | null;
}

export const UPLOAD_FIELD = "file";

const LIMITS = { fieldSize: BYTES.small, fields: 300, files: MAX_CONTRIBUTORS, fileSize: MAX_FILE_BYTES };

export function fieldOf({ fields }: Form, name: string): string {
  return fields.find(([each]) => each === name)?.[1] ?? "";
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

/** Reads a form of either encoding. A table is taken only if there is an `uploadPath` to put it in. */
export async function readForm(request: Request, uploadPath?: string): Promise<Form> {
  if (!request.is(["multipart/form-data", "urlencoded"])) throw new HttpError(415, "not-a-form", "This is not a form.");
  const form: Form = { fields: [], smallFiles: [], upload: null };
  const streams: BusboyFileStream[] = [];
  const reading: Promise<void>[] = [];

  async function takeFile(field: string, stream: BusboyFileStream, name: string): Promise<void> {
    if (field === UPLOAD_FIELD && name && uploadPath && !form.upload) {
      form.upload = { name, path: uploadPath, isTooLarge: false };
      await pipeline(stream, createWriteStream(uploadPath, { mode: 0o600 })).catch((error: NodeJS.ErrnoException) => {
        throw error.syscall ? fileError("write", uploadPath, error) : cutShort();
      });
      form.upload = { ...form.upload, isTooLarge: stream.truncated };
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
    if (uploadPath) await rm(uploadPath, { force: true });
    throw error instanceof Error && error.constructor === Error ? cutShort() : error; // Busboy refuses a bad header so.
  }
}
