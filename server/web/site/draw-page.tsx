import type { VNode } from "preact";
import { counted, grouped } from "../../../shared/text.ts";
import { problemWarnings } from "../../../verifier/check/problem-warnings.ts";
import { embedCode, statusLine } from "./chart.tsx";
import { extentOf, type Listing, placesIn, positionsIn } from "./listing.ts";
import { Facts } from "./parts.tsx";
import { publicPage, siteZone, Time } from "./public-page.tsx";
import { roundInWords, Trust } from "./trust.tsx";
import { addressOf, Search, type View } from "./view.tsx";
import { Badges, Warnings } from "./warnings.tsx";

/** A draw's page answers, in this order: what was the result, can I trust it, and why did it fall that way. */

/** A draw with further pages shows this many rows on its own. */
const FIRST_ROWS = 50;

function rowsShown(listing: Listing): number {
  return extentOf(listing).names > 0 ? FIRST_ROWS : positionsIn(listing);
}

function Schedule({ draw, state }: View): VNode {
  const { status, drand, deadline, due, revealed, awaited, takesReveals, ready, overdue } = state;
  const isOpen = status === "open";
  const when = drand ? (
    <>
      <Time at={due} />, with drand {roundInWords(state)}
    </>
  ) : ready ? (
    "Every secret is in, so the outcome is fixed. The official has yet to log it."
  ) : (
    "As soon as every contributor has revealed."
  );
  const { contributors } = draw.announcement;
  return (
    <>
      <Facts
        facts={[
          ["The draw", isOpen && when],
          [drand ? "Reveals close" : "Reveals due", contributors.length > 0 && <Time at={deadline} />],
          [
            "Contributors",
            contributors.length > 0 && (
              <ul class="roll">
                {contributors.map(({ name }) => (
                  <li key={name}>
                    {revealed.includes(name) ? (
                      <span class="badge success">Revealed</span>
                    ) : (
                      <span class="badge warning">{takesReveals ? "Awaited" : "No reveal logged"}</span>
                    )}{" "}
                    <bdi>{name}</bdi>
                  </li>
                ))}
              </ul>
            ),
          ],
        ]}
      />
      {takesReveals && (
        <p>
          If you are {awaited.length === 1 ? "the contributor who is" : "one of the contributors who are"} awaited,{" "}
          <a href={`../../verify.html?transcript=draws/${state.id}/transcript.jsonl#contribute`}>
            check the announcement and make your reveal
          </a>
          .
        </p>
      )}
      {isOpen && !overdue && (
        <p class="hint">
          This page was made before <Time at={due} />. If you read it later than that, the draw is overdue or this copy
          is out of date.
        </p>
      )}
    </>
  );
}

function Rows({ listing }: View): VNode {
  const { noun, sequence, byName } = listing;
  const [shown, places] = [rowsShown(listing), placesIn(listing, "./")];
  return (
    <>
      <Search listing={listing} toDraw="./" />
      {listing.overview}
      {sequence?.contents?.(places)}
      {shown < positionsIn(listing) && (
        <p>
          These are the first {shown} of {counted(positionsIn(listing), sequence?.length ? "line" : noun)}. Find any
          other in the <a href="names/">index of names</a>
          {sequence?.isResult && " or in "}
          {sequence?.isResult && <a href="order/">{sequence.title.toLowerCase()}</a>}.
        </p>
      )}
      {sequence?.isResult ? sequence.show(0, shown, places) : listing.table(byName.slice(0, shown), places)}
    </>
  );
}

function Why({ listing }: View): VNode {
  const { method, sequence, names } = listing;
  const shown = rowsShown(listing);
  return (
    <>
      {method}
      {sequence && !sequence.isResult && (
        <>
          <h3 id="ruler">{sequence.title}</h3>
          {shown < names.length && (
            <p>
              These are the first {shown} to be drawn. <a href="order/">See all {grouped(names.length)}</a>, or find a
              name above and follow it.
            </p>
          )}
          {sequence.show(0, shown, placesIn(listing, "./"))}
        </>
      )}
    </>
  );
}

function Downloads(view: View): VNode {
  const { id, status } = view.state;
  return (
    <>
      <ul class="downloads">
        <li>
          <a href="transcript.jsonl" download={`${id}.jsonl`}>
            Transcript
          </a>
          The signed record of this draw, which a verifier reads.
        </li>
        {status === "drawn" && (
          <>
            <li>
              <a href="outcome.csv" download={`${id}.csv`}>
                Result as CSV
              </a>
              For a spreadsheet. It proves nothing by itself.
            </li>
            <li>
              <a href="certificate/">Certificate</a>
              The result on paper, with lines for signatures.
            </li>
          </>
        )}
        <li>
          <a href="notice/">Notice</a>
          The announcement on paper, for the official gazette.
        </li>
        <li>
          <a href="chart.svg" download={`${id}.svg`}>
            Chart as SVG
          </a>
          The picture of this draw, with its title and source.
        </li>
        <li hidden>
          <button type="button" class="link" data-png={`${id}.png`}>
            Chart as PNG
          </button>
          <span role="status">The same picture, for a document or a post.</span>
        </li>
      </ul>
      <details>
        <summary>Show the chart on another site</summary>
        <p>
          Paste this into your page. It shows <a href="embed/">this view</a>, which changes when the draw does.
        </p>
        <pre>{embedCode(view)}</pre>
      </details>
    </>
  );
}

export function drawPage(view: View): string {
  const { site, state, listing } = view;
  const { status, title, id, announced, ended } = state;
  const isDrawn = status === "drawn";
  const sections = [
    !isDrawn && { id: "standing", heading: status === "open" ? "Where it stands" : "Where it stopped", Body: Schedule },
    { id: isDrawn ? "result" : "odds", heading: isDrawn ? "The result" : "The odds", Body: Rows },
    { id: "trust", heading: "Can I trust it?", Body: Trust },
    { id: "why", heading: isDrawn ? "Why this result?" : "How the draw works", Body: Why },
    { id: "downloads", heading: "Downloads", Body: Downloads },
  ].filter((section) => section !== false);
  return publicPage(
    site,
    title,
    "../../",
    <>
      <p class="kicker">
        <Badges state={state} />{" "}
        <span>
          {ended ? "On" : "Announced on"} <Time at={ended ?? announced} /> · <code>{id}</code>
        </span>
      </p>
      <h1>{title}</h1>
      <p class="lead">{listing.lead}</p>
      <Warnings state={state} root="../../" ofProblem={problemWarnings(view.draw.problem())} />
      <nav class="contents" aria-label="On this page">
        {sections.map(({ id, heading }) => (
          <a key={id} href={`#${id}`}>
            {heading}
          </a>
        ))}
      </nav>
      {sections.map(({ id, heading, Body }) => (
        <section key={id} id={id}>
          <h2>{heading}</h2>
          <Body {...view} />
        </section>
      ))}
    </>,
    { description: `${listing.lead} ${statusLine(state, siteZone(site))}`, url: addressOf(view) },
  );
}
