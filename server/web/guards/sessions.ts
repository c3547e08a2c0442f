import type { CookieOptions, Request, Response } from "express";
import { LRUCache } from "lru-cache";
import { sha256 } from "../../../shared/crypto/hash.ts";
import { freshSecret } from "../../../shared/crypto/signing.ts";
import type { Ledger } from "../../ledger/ledger.ts";
import { tokenHash } from "../../ledger/token.ts";

export const SESSION_SECONDS = 12 * 60 * 60;

interface Session {
  /** The hash of the token that opened it. When the token is replaced, the session is over. */
  readonly token: string | null;
  readonly expires: number;
}

function cookieOptions(request: Request): CookieOptions {
  // Behind a proxy that is not trusted, `request.secure` is false even on HTTPS, so the Origin header counts too.
  const secure = request.secure || request.get("origin")?.startsWith("https://") === true;
  return { httpOnly: true, sameSite: "strict", secure, path: "/" };
}

/** Who is signed in to the console. Sessions are kept in memory alone, and under their hashes. */
export class Sessions {
  readonly #sessions = new LRUCache<string, Session>({ max: 1_000 });
  readonly #dir: string;
  readonly #now: () => number;
  /** Cookies ignore ports, so two ledgers on one machine need two names. */
  readonly #cookie: string;

  constructor(ledger: Ledger, now: () => number) {
    this.#dir = ledger.dir;
    this.#now = now;
    this.#cookie = `allot-${ledger.key.id}`;
  }

  #keyOf(request: Request): string {
    return sha256(
      new RegExp(`(?:^|; *)${this.#cookie}=([0-9a-f]{64})(?:;|$)`).exec(request.get("cookie") ?? "")?.[1] ?? "",
    );
  }

  open(request: Request, response: Response): void {
    const id = freshSecret();
    this.#sessions.set(sha256(id), { token: tokenHash(this.#dir), expires: this.#now() + SESSION_SECONDS });
    response.cookie(this.#cookie, id, cookieOptions(request));
  }

  has(request: Request): boolean {
    const session = this.#sessions.get(this.#keyOf(request));
    return session !== undefined && this.#now() < session.expires && session.token === tokenHash(this.#dir);
  }

  close(request: Request, response: Response): void {
    this.#sessions.delete(this.#keyOf(request));
    response.clearCookie(this.#cookie, cookieOptions(request));
  }
}
