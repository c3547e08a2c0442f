/** A file could not be read or written, or does not hold what it should. */
export class FileError extends Error {
  /** The cause alone, as a clause with no full stop, such as "the disk is full". Null if the message is all there is. */
  readonly why: string | null;

  constructor(message: string, why: string | null = null) {
    super(message);
    this.why = why;
  }
}

export const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "part of that path is not a folder",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file would pass the system's size limit",
  EIO: "the disk reports a fault",
  EBUSY: "another program is using it",
  ELOOP: "its links go round in a circle",
  ENAMETOOLONG: "the name is too long",
  EMFILE: "too many files are open",
  ENFILE: "too many files are open",
  ESTALE: "the network drive has lost track of it",
  EEXIST: "it exists already, and is never overwritten. Choose another name",
};

/** The error in plain words if it is the system's; any other error unchanged. */
export function fileError(verb: "read" | "write" | "use", path: string, error: unknown): unknown {
  const { code, syscall, message } = error as NodeJS.ErrnoException;
  if (!code || !syscall) return error;
  const why = CAUSES[code] ?? message;
  return new FileError(`Cannot ${verb} ${path}: ${why}.`, why);
}
