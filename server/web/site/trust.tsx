import type { ComponentChildren, VNode } from "preact";
import { ascending } from "../../../shared/lottery/order.ts";
import type { Entry } from "../../../shared/record/entries.ts";
import { counted, grouped, listed } from "../../../shared/text.ts";
import { formatTime } from "../../../shared/time.ts";
import { BEYOND_ANY_VERIFIER } from "../../../verifier/wording/verdict.ts";
import { checkCommand } from "../../draws/notice.ts";
import { type DrawState, warningOf } from "./draw-state.ts";
import { siteNoticeLink } from "./notice-link.ts";
import { Facts } from "./parts.tsx";
import { Time } from "./public-page.tsx";
import { addressOf, type View } from "./view.tsx";

/** What a draw's fairness rests on, and how to check it. Nothing here calls a draw verified: only the reader can. */

export function roundInWords(state: DrawState): string | null {
  const chain = warningOf(state, "untrusted-chain") ? "a chain other than quicknet" : "quicknet";
  return state.drand && `round ${state.drand.round} of ${chain}`;
}

function Randomness({ draw, state }: View): VNode {
  const { contributors, drand } = draw.announcement;
  const secrets = `the ${contributors.length === 1 ? "secret" : "secrets"} of ${counted(contributors.length, "contributor")}`;
  if (!drand) {
    return (
      <p>
        The randomness comes from {secrets}, fixed before the announcement. If even one of them kept a secret until the
        announcement was public, nobody could choose the outcome: ask one whom you trust for their card, and give it to
        the verifier. Whoever sees the last secret first can still hold the draw up, which shows as overdue or
        cancelled.
      </p>
    );
  }
  return (
    <p>
      The randomness comes from {contributors.length > 0 && `${secrets} and from `}drand, a public service that
      publishes random numbers on a timetable: {roundInWords(state)}, due on <Time at={state.due} />. That helps only if
      the announcement and any reveals are logged before the round comes out. <Timing state={state} />
    </p>
  );
}

export function Timing({ state: { timing, status, awaited } }: { state: DrawState }): VNode | null {
  if (!timing) return null;
  // With a reveal missing, the official could have chosen which ones to log, whoever held the notice.
  const isComplete = status === "open" || awaited.length === 0;
  const { provenBy, missed, state } = timing;
  if (provenBy.length === 0) {
    return (
      <>
        No witness vouches for the timing{state === "pending" && " so far"}.{" "}
        {isComplete
          ? "Anybody who had the notice or a receipt before the round can vouch for it themselves, by opening its link. For anybody else it is only the official’s word."
          : "It is only the official’s word."}
      </>
    );
  }
  return (
    <>
      {status === "open" ? "So far the" : "The"} ledger holds cosignatures, dated in time, from {listed(provenBy)}
      {missed.length > 0 && `, but not from ${listed(missed)}`}. They count only if you trust the witness, and have its
      key from the witness itself.
    </>
  );
}

function Timeline({ draw, state }: View): VNode {
  const { announcement, reveals, end, positions } = draw;
  const inWords = (entry: Entry): string => {
    if (entry.type === "announce") return "The official announced the draw.";
    if (entry.type === "result") return "The official logged the result.";
    if (entry.type === "cancel") return "The official cancelled the draw.";
    return `${announcement.contributors.find(({ key }) => key === entry.key)?.name} revealed their secret.`;
  };
  const events = [announcement, ...reveals, ...(end ? [end] : [])].map((entry, at) => ({
    time: entry.time,
    words: inWords(entry),
    source: `Entry ${grouped((positions[at] as number) + 1)}`,
  }));
  for (const { name, inputs, end } of state.witnessed) {
    for (const { size, time } of end && end.size > inputs.size ? [inputs, end] : [inputs]) {
      const words = `${name} cosigned the ledger up to entry ${grouped(size)}.`;
      events.push({ time: formatTime(time), words, source: "Witness" });
    }
  }
  events.sort((a, b) => ascending(a.time, b.time));
  return (
    <>
      <ol class="timeline">
        {events.map(({ time, words, source }) => (
          <li key={words}>
            <Time at={time} />
            <span>
              {words} <span class="hint unbroken">{source}</span>
            </span>
          </li>
        ))}
      </ol>
      <p class="hint">
        An entry’s time is the official’s word.{state.witnessed.length > 0 && " A cosignature’s is the witness’s."}
      </p>
    </>
  );
}

export function code(value: string | null | undefined): ComponentChildren {
  return value && <code>{value}</code>;
}

export function Trust(view: View): VNode {
  const { site, draw, state } = view;
  const result = draw.end?.type === "result" ? draw.end : null;
  return (
    <>
      <p>
        <strong>This page comes from the office, but you need not take its word.</strong> Your browser can read the
        draw’s signed record and {result ? "work the result out again" : "check it"} by itself.
      </p>
      <p class="actions">
        <a
          class="button"
          href={
            (!draw.end && siteNoticeLink(view, "../../")) ||
            `../../verify.html?transcript=draws/${state.id}/transcript.jsonl`
          }
        >
          Check this draw in your browser
        </a>
      </p>
      <p>
        If the office sent you a link, or you have its notice from before the draw, open that link instead. It checks
        more.
      </p>
      <h3>What it rests on</h3>
      <Randomness {...view} />
      <p>{BEYOND_ANY_VERIFIER}</p>
      <p>
        One draw’s record cannot show whether there were other tries. For that,{" "}
        <a href="../../#check">check every draw</a>.
      </p>
      <h3 id="timeline">Timeline</h3>
      <Timeline {...view} />
      <details>
        <summary>For auditors: the command, the key and the hashes</summary>
        <p>
          A verifier from this site is only as honest as this site. To be sure, get Allot’s verifier from somewhere
          else, take the key and the hash from the notice that was published before the draw, and run:
        </p>
        <pre>{checkCommand(site.ledger, draw, `${addressOf(view)}transcript.jsonl`)}</pre>
        <Facts
          facts={[
            ["Ledger key", code(site.ledger.key.text)],
            ["Announcement’s hash", code(draw.hash)],
            ["Hash of the list and rules", code(draw.announcement.problem)],
            ["drand signature", code(result?.drandSignature)],
            ["Seed", code(result?.seed)],
            ["Outcome’s hash", code(result?.outcome)],
          ]}
        />
      </details>
    </>
  );
}
