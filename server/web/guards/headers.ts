import type { RequestHandler, Response } from "express";
import helmet from "helmet";

/** For what anybody may read or send. Browsers never send a cookie where the origin allowed is `*`. */
export const OPEN_TO_ALL = {
  "Access-Control-Allow-Origin": "*",
  "Access-Control-Expose-Headers": "ETag, Retry-After",
  "Cross-Origin-Resource-Policy": "cross-origin",
} as const;

/** Sets the policy of the few public files that need another one than the site's own. */
export function allowForFile(response: Response, address: string): void {
  const allow = (policy: string): unknown => response.setHeader("Content-Security-Policy", policy);
  // `verify.html` carries its own policy, so that it holds on a disk too. This adds what a `meta` tag cannot say.
  if (address === "/verify.html") allow("frame-ancestors 'none'; base-uri 'none'; object-src 'none'");
  // A chart has its styles inside it, and no script.
  else if (address.endsWith("/chart.svg")) allow("default-src 'none'; style-src 'unsafe-inline'");
  else if (/^\/draws\/[^/]+\/embed\/$/.test(address)) {
    allow("default-src 'none'; style-src 'self'; img-src 'self'; base-uri 'none'; form-action 'none'");
    response.removeHeader("X-Frame-Options");
  }
}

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
    // HSTS applies to the whole host name for months, so it is left to the proxy that holds the certificate.
    strictTransportSecurity: false,
    // These are for browsers and plug-ins that are long gone.
    xDownloadOptions: false,
    xPermittedCrossDomainPolicies: false,
    xXssProtection: false,
  });
}
