import type { VNode } from "preact";
import { renderToString } from "preact-render-to-string";
import { dateInZone } from "../../../verifier/wording/times.ts";
import { CHART_COLOURS, CHART_WIDTH, textWidth } from "../../kinds/chart.tsx";
import { type DrawState, warningOf } from "./draw-state.ts";
import { renderPage } from "./layout.tsx";
import { POLICY, siteName, siteZone } from "./public-page.tsx";
import { addressOf, type View } from "./view.tsx";

/** A draw's picture for other people's pages: `chart.svg`, and the view that may be put in a frame. */

const MARGIN = 32;

/** Text broken into lines that fit the picture: between words where it can be, and else between letters. */
function wrapped(text: string, fontSize: number): string[] {
  const fits = (line: string): boolean => textWidth(line.trimEnd(), fontSize) <= CHART_WIDTH;
  const lines = [""];
  for (const piece of text.split(/(?<= )/).flatMap((word) => (fits(word) ? word : [...word]))) {
    if (fits(lines.at(-1) + piece)) lines.push(lines.pop() + piece);
    else lines.push(piece);
  }
  return lines;
}

/** A picture travels without its page, so it says itself if it is not a result that stands. */
export function statusLine(state: DrawState, zone: string): string {
  const { status, ended, replaces } = state;
  const when = ended
    ? `${status === "drawn" ? "Drawn" : "Cancelled"} on ${dateInZone(ended, zone)}.`
    : "Not drawn yet.";
  const others = [
    warningOf(state, "replaced") && "Another draw has replaced it.",
    replaces && "It replaces an earlier draw.",
  ];
  return [when, ...others.filter(Boolean)].join(" ");
}

export function chartSvg(view: View): string {
  const { site, state, listing } = view;
  const { caption, height, body } = listing.chart();
  let y = MARGIN;
  const paragraph = (text: string, fontSize: number, fill: string, weight = 400): VNode[] =>
    wrapped(text, fontSize * (weight > 400 ? 1.1 : 1)).map((line) => {
      y += Math.round(fontSize * 1.4);
      return (
        <text
          key={y}
          x={MARGIN}
          y={y - Math.round(fontSize * 0.4)}
          font-size={fontSize}
          font-weight={weight}
          fill={fill}
        >
          {line}
        </text>
      );
    });
  const { ink, faint } = CHART_COLOURS;
  const above = [
    paragraph(state.title, 26, ink, 700),
    paragraph(listing.lead, 17, ink),
    paragraph(statusLine(state, siteZone(site)), 17, ink),
    paragraph(caption, 15, faint),
  ];
  const top = y + 20;
  y = top + height + 16;
  const source = paragraph(`Source: ${siteName(site)}. Check the draw at ${addressOf(view)}`, 14, faint);
  const [width, whole] = [CHART_WIDTH + 2 * MARGIN, y + MARGIN];
  return `${renderToString(
    <svg
      xmlns="http://www.w3.org/2000/svg"
      width={width}
      height={whole}
      viewBox={`0 0 ${width} ${whole}`}
      font-family="system-ui, Arial, sans-serif"
      role="img"
    >
      <title>{state.title}</title>
      <desc>{`${listing.lead} ${caption}`}</desc>
      <rect width={width} height={whole} fill="#fff" />
      {above}
      <g transform={`translate(${MARGIN} ${top})`}>{body}</g>
      {source}
    </svg>,
  )}\n`;
}

/** It has no script and no form, so a page that frames it can trick nobody into anything. */
export function embedPage({ state, listing }: View): string {
  return renderPage(
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta http-equiv="Content-Security-Policy" content={POLICY} />
        <title>{state.title}</title>
        <link rel="stylesheet" href="../../../assets/site.css" />
        <link rel="stylesheet" href="../../../assets/record.css" />
      </head>
      <body>
        <main class="embed">
          <p>
            <a href="../" target="_blank" rel="noopener">
              See the whole draw, and check it
            </a>
          </p>
          <img src="../chart.svg" alt={`${state.title}. ${listing.lead}`} />
        </main>
      </body>
    </html>,
  );
}

export function embedCode(view: View): string {
  const { title } = view.state;
  return renderToString(<iframe src={`${addressOf(view)}embed/`} title={title} width="100%" height="600" />);
}
