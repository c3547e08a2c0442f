import type { VNode } from "preact";
import { counted, grouped, listed } from "../../../shared/text.ts";
import { checkCommand } from "../../draws/notice.ts";
import type { Ledger } from "../../ledger/ledger.ts";
import { type DrawState, drawStateOf } from "./draw-state.ts";
import { Facts, range } from "./parts.tsx";
import { Day, publicPage, siteName, Time } from "./public-page.tsx";
import type { Site } from "./resource.ts";
import { SearchForm } from "./view.tsx";
import { Badges, DrawLinks, ReplacedBy } from "./warnings.tsx";

/** The list of every draw. Older ones move to pages that count from the first draw, so that each keeps its address. */

const DRAWS_PER_PAGE = 200;

export function olderPageCount(ledger: Ledger): number {
  return Math.max(0, Math.floor(ledger.drawCount() / DRAWS_PER_PAGE) - 1);
}

export function olderDraws(site: Site, page: number): DrawState[] {
  const { ledger } = site;
  const ids = ledger.drawIds(DRAWS_PER_PAGE, ledger.drawCount() - page * DRAWS_PER_PAGE);
  return ids.map((id) => drawStateOf(site, ledger.draw(id)));
}

function Summary({ state }: { state: DrawState }): VNode {
  const { status, ended, reason, overdue, due, awaited, drand, takesReveals } = state;
  if (status !== "open") {
    return (
      <>
        {status === "drawn" ? "Drawn" : "Cancelled"} on <Day at={ended as string} />
        {reason !== null && ": "}
        {reason === null ? "." : <q>{reason}</q>}
        {status === "drawn" && awaited.length > 0 && ` Without the secret of ${listed(awaited)}.`}
      </>
    );
  }
  return (
    <>
      {overdue ? "It was due on" : drand ? "To be drawn on" : "Due by"} <Time at={due} />.
      {takesReveals && ` Waiting for ${listed(awaited)}.`}{" "}
      {!overdue && (
        <strong data-due={due} hidden>
          By your clock, that time has passed.
        </strong>
      )}
    </>
  );
}

function Register({ draws, root }: { draws: readonly DrawState[]; root: string }): VNode {
  return (
    <ul class="register">
      {draws.map((state) => (
        <li key={state.id}>
          <a href={`${root}draws/${state.id}/`} data-status={state.status}>
            {state.title}
          </a>
          <Badges state={state} />
          <p>
            <Summary state={state} />
          </p>
          <p class="hint">
            <code>{state.id}</code> · announced on <Day at={state.announced} />
            {state.replaces !== null && " · replaces "}
            {state.replaces !== null && <DrawLinks ids={[state.replaces]} root={root} />}
            <ReplacedBy state={state} root={root} />
          </p>
        </li>
      ))}
    </ul>
  );
}

function spanOf(page: number): string {
  return `Draws ${grouped((page - 1) * DRAWS_PER_PAGE + 1)} to ${grouped(page * DRAWS_PER_PAGE)}`;
}

export function olderPage(site: Site, page: number): string {
  return publicPage(
    site,
    spanOf(page),
    "../../",
    <>
      <h1>{spanOf(page)}</h1>
      <p>
        They are counted from the first that was announced, and listed newest first. The <a href="../../">front page</a>{" "}
        has the latest draws and leads to all the others.
      </p>
      <SearchForm label="Find your number, or a name, in these draws" />
      <Register draws={olderDraws(site, page)} root="../../" />
    </>,
  );
}

export function frontPage(site: Site): string {
  const { ledger, baseUrl } = site;
  const [count, pages, head] = [ledger.drawCount(), olderPageCount(ledger), ledger.head()];
  // An open draw stays in sight, however old it is.
  const ids = new Set([...ledger.drawIds(count - pages * DRAWS_PER_PAGE), ...ledger.openDrawIds().reverse()]);
  const draws = [...ids].map((id) => drawStateOf(site, ledger.draw(id)));
  const lead =
    count === 0
      ? "No draw has been announced in this ledger yet."
      : `${siteName(site)} has announced ${counted(count, "draw")}. Each stays on the record, whether it was drawn, cancelled or never finished.`;
  return publicPage(
    site,
    "Draws",
    "./",
    <>
      <h1>Draws</h1>
      <p class="lead">{lead}</p>
      {count > 0 && <SearchForm label="Find your number, or a name, in these draws" />}
      {count > 0 && <Register draws={draws} root="./" />}
      {draws.some(({ status }) => status === "open") && (
        <p class="hint">
          A draw is marked overdue if it had no result when this page was made, and was due before then. A copy of this
          page may be out of date.
        </p>
      )}
      {pages > 0 && (
        <nav aria-label="Older draws">
          <h2>Older draws</h2>
          <ul class="ranges">
            {range(0, pages).map((newer) => (
              <li key={newer}>
                <a href={`older/${pages - newer}/`}>{spanOf(pages - newer)}</a>
              </li>
            ))}
          </ul>
        </nav>
      )}
      <h2 id="check">Check every draw</h2>
      <p>
        These pages come from the office, but you need not take its word. Your browser can read the whole signed record
        and work out every result again. That also shows whether any draw was tried twice.
      </p>
      <p class="actions">
        <a class="button" href="verify.html?transcript=transcript.jsonl">
          Check it in your browser
        </a>
        <a href="feed.xml">Follow new draws (Atom feed)</a>
      </p>
      <details>
        <summary>For auditors: the transcript, the key and the command</summary>
        <p>Take the ledger key from an official notice, and not only from here.</p>
        <p class="actions">
          <a href="transcript.jsonl" download="ledger.jsonl">
            Download the transcript
          </a>
          <a href="checkpoint">Signed checkpoint</a>
        </p>
        <pre>{checkCommand(ledger, null, `${baseUrl}transcript.jsonl`)}</pre>
        <Facts
          facts={[
            ["Ledger key", <code>{ledger.key.text}</code>],
            ["Entries", grouped(head.size)],
            ["Root hash", <code>{head.root}</code>],
          ]}
        />
      </details>
    </>,
    { description: lead, url: baseUrl },
  );
}
