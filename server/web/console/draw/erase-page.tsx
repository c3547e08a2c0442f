import { counted } from "../../../../shared/text.ts";
import type { DrawStatus } from "../../../draws/status.ts";
import { Choices, type Errors, type Frame, Notice, type Page, screen } from "../parts.tsx";

/** `otherDrafts` counts the drafts that are not of this draw, and have an uploaded file. */
export function erasePage(frame: Frame, draw: DrawStatus, otherDrafts: number, errors: Errors): Page {
  return screen(
    frame,
    { title: "Erase the names?", errors },
    <form method="post" action="erase">
      <p class="lead">{draw.title}</p>
      <p>
        This erases who stands behind each number, and all else that Allot kept from your spreadsheet. The public record
        has no names and does not change. Receipts that you have sent keep working.
      </p>
      <Notice tone="warning">
        {`It cannot be undone. Allot will no longer be able to make letters, tell you who ${draw.ended ? "is next on a waiting list" : "has won"}, or give an auditor the register.`}
      </Notice>
      <p>
        Backups that you have already made still have the names, and so do the files that you have downloaded.
        {otherDrafts > 0 && (
          <>
            {" "}
            So may <a href={`${frame.root}console/#drafts`}>{counted(otherDrafts, "draft")} in the console</a>, which
            you can discard.
          </>
        )}
      </p>
      <Choices
        form={{ values: {}, errors }}
        name="confirm"
        label="Before you erase"
        type="checkbox"
        options={[{ value: "yes", label: "I have kept all that my office needs" }]}
      />
      <div class="actions main">
        <button type="submit" class="danger">
          Erase the names for good
        </button>
        <a href={`../${draw.id}`}>Keep them</a>
      </div>
    </form>,
  );
}
