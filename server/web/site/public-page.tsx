import { type ComponentChildren, createContext, type VNode } from "preact";
import { dateInZone, inZone } from "../../../verifier/wording/times.ts";
import { settingsOf } from "../../ledger/settings.ts";
import { Layout, renderPage } from "./layout.tsx";
import type { Site } from "./resource.ts";

/** What every public page has around it: the office's name and time zone, the policy, and tags for link previews. */

export function siteName({ ledger }: Site): string {
  return settingsOf(ledger).name ?? ledger.key.name;
}

export function siteZone({ ledger }: Site): string {
  return settingsOf(ledger).timeZone ?? "UTC";
}

const Zone = createContext("UTC");

export function Time({ at }: { at: string }): VNode {
  return <Zone.Consumer>{(zone) => <time datetime={at}>{inZone(at, zone)}</time>}</Zone.Consumer>;
}

export function Day({ at }: { at: string }): VNode {
  return <Zone.Consumer>{(zone) => <time datetime={at}>{dateInZone(at, zone)}</time>}</Zone.Consumer>;
}

/** A plain file server sends no policy, so the page carries its own. */
export const POLICY =
  "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self' data:; connect-src 'self'; " +
  "form-action 'self'; base-uri 'none'";

/** What a messaging app or a social network shows for a link to the page. */
export interface LinkPreview {
  readonly description: string;
  readonly url: string;
}

export function publicPage(
  site: Site,
  title: string,
  root: string,
  content: ComponentChildren,
  preview?: LinkPreview,
): string {
  const head = (
    <>
      <meta http-equiv="Content-Security-Policy" content={POLICY} />
      {preview && (
        <>
          <meta name="description" content={preview.description} />
          <meta property="og:type" content="website" />
          <meta property="og:site_name" content={siteName(site)} />
          <meta property="og:title" content={title} />
          <meta property="og:description" content={preview.description} />
          <meta property="og:url" content={preview.url} />
          <meta name="twitter:card" content="summary" />
        </>
      )}
      <link rel="stylesheet" href={`${root}assets/record.css`} />
      <script type="module" src={`${root}assets/site.js`} />
    </>
  );
  return renderPage(
    <Zone.Provider value={siteZone(site)}>
      <Layout title={title} origin={siteName(site)} root={root} head={head}>
        {content}
      </Layout>
    </Zone.Provider>,
  );
}
