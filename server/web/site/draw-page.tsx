import { statusOf } from "../../../shared/record/state.ts";
import type { StoredDraw } from "../../ledger/ledger.ts";
import { Layout, renderPage } from "./layout.tsx";
import type { Site } from "./resource.ts";

export function drawPage({ ledger }: Site, draw: StoredDraw): string {
  return renderPage(
    <Layout title={draw.announcement.title} origin={ledger.key.name} root="../../">
      <h1>{draw.announcement.title}</h1>
      <p>This draw is {statusOf(draw)}.</p>
      <a href="transcript.jsonl" download={`${draw.announcement.draw}.jsonl`}>
        Transcript
      </a>
    </Layout>,
  );
}
