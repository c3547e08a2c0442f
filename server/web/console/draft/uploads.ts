import { rmSync } from "node:fs";
import { quote } from "../../../../shared/text.ts";
import { optionsOfKind } from "../../../kinds/options.ts";
import { MAX_FILE_BYTES } from "../../../tables/limits.ts";
import { sheetOptionOf } from "../../../tables/options.ts";
import { tooLarge } from "../../guards/bodies.ts";
import { failureOf } from "../../http-error.ts";
import { type Form, fieldOf, UPLOAD_FIELD, type Upload, uploadFieldOf } from "../form.ts";
import type { Errors } from "../parts.tsx";
import { inLabels } from "../words.ts";
import { dropField } from "./option-field.tsx";
import { withRulesFile } from "./rules-file.ts";
import { RULES_FIELD } from "./table-page.tsx";
import type { Visit } from "./visit.ts";

const MAX_NAME_LENGTH = 200;

function dropTable(visit: Visit, option: string): void {
  const { [option]: _, ...tables } = visit.draft.tables;
  const { [option]: __, ...wanted } = visit.draft.wanted;
  rmSync(visit.drafts.tablePath(visit.draft.id, option), { force: true });
  visit.save({ tables, wanted, values: { ...visit.draft.values, [sheetOptionOf(option)]: "" } });
}

function take(visit: Visit, upload: Upload): void {
  const { id, kind, values, tables } = visit.draft;
  const name = upload.name.replace(/\s+/g, " ").slice(0, MAX_NAME_LENGTH);
  const [option] =
    Object.entries(optionsOfKind(kind)).find(
      ([each, { type }]) => type === "table" && uploadFieldOf(each) === upload.field,
    ) ?? [];
  if (upload.isTooLarge) throw tooLarge(quote(upload.name), MAX_FILE_BYTES);
  if (upload.field === RULES_FIELD) visit.save(withRulesFile(visit.draft, upload));
  else if (upload.field === UPLOAD_FIELD) {
    // Leave to publish personal data was given for another file. The draft is saved first, so that it lists the table.
    visit.save({ fileName: name, summary: null, values: { ...values, allowPersonalData: "" } });
    visit.drafts.keepTable(id, upload.path);
  } else if (option !== undefined) {
    visit.save({ tables: { ...tables, [option]: name } });
    visit.drafts.keepTable(id, upload.path, option);
  }
}

/** Keeps a form's files with the draft. One that is refused does not hold up the others. */
export function takeUploads(visit: Visit, form: Form): Errors {
  for (const option of Object.keys({ ...visit.draft.wanted, ...visit.draft.tables }))
    if (fieldOf(form, dropField(option))) dropTable(visit, option);
  const errors: Errors = {};
  for (const upload of form.uploads) {
    try {
      take(visit, upload);
    } catch (error) {
      const { status, words } = failureOf(error);
      if (status >= 500) throw error;
      errors[upload.field] = inLabels(words, visit.draft.kind);
    }
  }
  return errors;
}
