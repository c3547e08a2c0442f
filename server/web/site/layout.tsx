import type { ComponentChildren, VNode } from "preact";
import { renderToString } from "preact-render-to-string";

/** The frame of every page, public or the console's. Nothing in it is inline, so a strict CSP allows all of it. */

interface LayoutProps {
  readonly title: string;
  /** What names the site: the office's name, or else the ledger's origin. */
  readonly origin: string;
  /** The way from this page to the site's root, such as `./` or `../../`. */
  readonly root: string;
  /** In place of the public links in the masthead. */
  readonly nav?: ComponentChildren;
  /** More for the `head`. */
  readonly head?: ComponentChildren;
  readonly children: ComponentChildren;
}

/** A ruler with one mark. */
const ICON =
  "data:image/svg+xml,%3Csvg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 16 16'%3E" +
  "%3Cpath fill='%2317365d' d='M0 0h16v16H0z'/%3E%3Cpath fill='%23fff' d='M2 8h12v4H2zM9 3h2v5H9z'/%3E%3C/svg%3E";

export function Layout({ title, origin, root, nav, head, children }: LayoutProps): VNode {
  return (
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{`${title} · ${origin}`}</title>
        <link rel="icon" href={ICON} />
        <link rel="stylesheet" href={`${root}assets/site.css`} />
        <link rel="alternate" type="application/atom+xml" title="Entries in this ledger" href={`${root}feed.xml`} />
        {head}
      </head>
      <body>
        <a class="skip" href="#main">
          Skip to the content
        </a>
        <header class="masthead">
          <a class="site-name" href={root}>
            <span>Public record of draws</span> <strong>{origin}</strong>
          </a>
          <nav aria-label="Site">
            {nav ?? (
              <>
                <a href={root}>All draws</a> <a href={`${root}verify.html`}>Check a draw</a>
              </>
            )}
          </nav>
        </header>
        <main id="main">{children}</main>
        <footer class="colophon">
          <p>Kept with Allot, in a signed record that anybody can check.</p>
        </footer>
      </body>
    </html>
  );
}

export function renderPage(page: VNode): string {
  return `<!doctype html>\n${renderToString(page)}\n`;
}
