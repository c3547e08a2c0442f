import type { DrawStatus } from "../../../draws/status.ts";
import { type FormState, type Frame, Notice, type Screen, screen, TextArea } from "../parts.tsx";

export function cancelPage(frame: Frame, { id, title }: DrawStatus, form: FormState): Screen {
  return screen(
    frame,
    { title: "Cancel this draw?", errors: form.errors },
    <form method="post" action="cancel">
      <p class="lead">{title}</p>
      <Notice tone="warning">
        This cannot be undone. The draw and your reason stay on the public record, and every checker is told that you
        may have known the outcome. A new draw will need new cards from any contributors.
      </Notice>
      <TextArea
        form={form}
        name="reason"
        label="Reason"
        hint="For the public, such as “The population figures were corrected.”"
        rows={3}
      />
      <div class="actions">
        <button type="submit" class="danger">
          Cancel the draw for good
        </button>
        <a href={`../${id}`}>Keep the draw</a>
      </div>
    </form>,
  );
}
