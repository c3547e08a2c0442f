import type { ComponentChildren, VNode } from "preact";
import type { Result } from "../../../shared/record/entries.ts";
import { counted } from "../../../shared/text.ts";
import { checkCommand, type NoticeItem, noticeItems } from "../../draws/notice.ts";
import { QrCode } from "../../receipts/qr-code.tsx";
import { closingSize } from "./draw-state.ts";
import { type Listing, ROWS_PER_PAGE } from "./listing.ts";
import { siteNoticeLink } from "./notice-link.ts";
import { type Fact, Facts, range } from "./parts.tsx";
import { publicPage, siteName, Time } from "./public-page.tsx";
import { code, roundInWords, Timing } from "./trust.tsx";
import { addressOf, type View } from "./view.tsx";
import { Warnings } from "./warnings.tsx";

/** The two pages that are made for paper: the notice before a draw, and the certificate after it. */

const ROOT = "../../../";

/** `link` is what the QR code holds. */
function printable(view: View, kind: string, link: string, content: ComponentChildren): string {
  const { site, state } = view;
  return publicPage(
    site,
    `${kind} · ${state.title}`,
    ROOT,
    <>
      <p class="actions screen-only">
        <button class="print" type="button" hidden>
          Print
        </button>
        <a href="../">Back to the draw</a> <span class="hint">Made for A4 or Letter paper.</span>
      </p>
      <article class={link === addressOf(view) ? "paper" : "paper long-link"}>
        <header>
          <div>
            <p class="issuer">{siteName(site)}</p>
            <h1>
              <span class="kind">{kind}</span> {state.title}
            </h1>
            <code>{addressOf(view)}</code>
          </div>
          <QrCode url={link} label="QR code that leads to this draw" />
        </header>
        {content}
      </article>
    </>,
  );
}

/** The public's words for the labels that the command line keeps short. */
const PRINTED_LABELS: Readonly<Record<string, string>> = {
  Draw: "Short name",
  Problem: "What is drawn",
  "Problem's hash": "Hash of the list and rules",
  drand: "Random number (drand)",
};

function asFact({ label, text, time, isCode }: NoticeItem): Fact {
  const value = time ? [text && `${text} on `, <Time at={time} />] : isCode ? code(text) : text;
  return [PRINTED_LABELS[label] ?? label.replace("'", "’"), value];
}

/** On paper it says only what the announcement fixed, so it reads the same after the draw as before. */
export function noticePage(view: View): string {
  const { site, draw, state } = view;
  const command = checkCommand(site.ledger, draw, `${addressOf(view)}transcript.jsonl`);
  const link = siteNoticeLink(view, site.baseUrl);
  return printable(
    view,
    "Notice of a public draw",
    link ?? addressOf(view),
    <>
      {state.status !== "open" && (
        <p class="notice warning screen-only">
          <strong>This draw has since been {state.status}.</strong> Only a copy that was published before then shows
          what was announced in advance.
        </p>
      )}
      <p class="lead">
        This draw was announced on <Time at={state.announced} />.{" "}
        {state.drand
          ? "It is to be made on "
          : "It is to be made once every contributor has revealed a secret, which is due by "}
        <Time at={state.due} />. The list and the chances are published at the address above, and the result will be
        too.
      </p>
      <Facts facts={noticeItems(site.ledger, draw).map(asFact)} />
      <h2>Keep this notice</h2>
      <p>
        The ledger key and the announcement’s hash identify this one draw. With them, anybody can check that a result is
        the one that this announcement gives, and not another draw’s.{" "}
        {link ? "The QR code and this link fill them in for you:" : "Enter them under “Check a draw” at that address."}
      </p>
      {link && (
        <p class="signed-link">
          <a href={siteNoticeLink(view, ROOT) as string}>{link}</a>
        </p>
      )}
      <p>An auditor can run this instead:</p>
      <pre>{command}</pre>
      <p class="hint">This notice is evidence only if it is published before the draw, where it cannot be changed.</p>
    </>,
  );
}

function Lines({ listing: { certified } }: { listing: Listing }): VNode {
  if (!certified || certified.length > ROWS_PER_PAGE) {
    return (
      <p>
        The list is too long to print here. It is at the address above, and the outcome’s hash below fixes every line of
        it.
      </p>
    );
  }
  return (
    <>
      <h2>{certified.title}</h2>
      <ul class="certified">
        {range(0, certified.length).map((at) => {
          const [name, value] = certified.line(at);
          return (
            <li key={name}>
              <bdi>{name}</bdi> {value && <strong>{value}</strong>}
            </li>
          );
        })}
      </ul>
    </>
  );
}

export function certificatePage(view: View, result: Result): string {
  const { site, draw, state, listing } = view;
  const size = closingSize(draw, state);
  const contributors = draw.announcement.contributors.map(({ name }) =>
    state.revealed.includes(name) ? name : `${name} (no reveal logged)`,
  );
  const round = state.drand && (
    <>
      {roundInWords(state)}, due on <Time at={state.due} />
    </>
  );
  const checkpoint = (
    <>
      {code(site.ledger.frontier(size).root())} <span class="unbroken">({counted(size, "entry", "entries")})</span>
    </>
  );
  return printable(
    view,
    "Certificate of a public draw",
    addressOf(view),
    <>
      <p class="lead">
        {listing.lead} The result was logged on <Time at={result.time} />.
      </p>
      <Warnings state={state} root={ROOT} />
      <Lines listing={listing} />
      {/* Never split between sheets, so that the signatures stand beside the hashes that they vouch for. */}
      <footer>
        <Facts
          facts={[
            ["Contributors", contributors.join("; ") || "None"],
            ["drand", round ?? "Not used"],
            ["Timing", state.timing && <Timing state={state} />],
            ["Seed", code(result.seed)],
            ["Announcement’s hash", code(draw.hash)],
            ["Outcome’s hash", code(result.outcome)],
            ["Checkpoint", checkpoint],
            ["Ledger key", code(site.ledger.key.text)],
          ]}
        />
        <p>
          We certify that this is the result recorded in the ledger. The paper proves nothing by itself: anybody can
          recompute the draw from its transcript, at the address above.
        </p>
        <div class="signatures">
          {["Official", "Observer", "Observer"].map((role, at) => (
            <p key={at}>
              <span class="signature-line">{role}’s signature</span> <span class="signature-line">Name and date</span>
            </p>
          ))}
        </div>
      </footer>
    </>,
  );
}
