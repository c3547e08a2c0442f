import type { RequestHandler } from "express";
import helmet from "helmet";

/** For what anybody may read or send. Browsers never send a cookie where the origin allowed is `*`. */
export const OPEN_TO_ALL = {
  "Access-Control-Allow-Origin": "*",
  "Access-Control-Expose-Headers": "ETag, Retry-After",
  "Cross-Origin-Resource-Policy": "cross-origin",
} as const;

/** `verify.html` carries its own policy, so that it holds on a disk too. This adds what a `meta` tag cannot say. */
export const VERIFIER_POLICY = "frame-ancestors 'none'; base-uri 'none'; object-src 'none'";

export function securityHeaders(): RequestHandler {
  const [none, self] = [["'none'"], ["'self'"]];
  return helmet({
    contentSecurityPolicy: {
      useDefaults: false,
      directives: {
        defaultSrc: none,
        styleSrc: self,
        scriptSrc: self,
        connectSrc: self,
        imgSrc: [...self, "data:"],
        formAction: self,
        baseUri: none,
        frameAncestors: none,
      },
    },
    // Under `no-referrer` a browser would send the console's forms with `Origin: null`.
    referrerPolicy: { policy: "same-origin" },
    xFrameOptions: { action: "deny" },
    // It binds the whole host name for months, which is for whoever holds the certificate to decide.
    strictTransportSecurity: false,
    // These are for browsers and plug-ins that are long gone.
    xDownloadOptions: false,
    xPermittedCrossDomainPolicies: false,
    xXssProtection: false,
  });
}
