import { apportionmentForm } from "./apportionment/form.ts";
import type { KindForm } from "./form.ts";
import type { KindName } from "./inputs.ts";
import { panelForm } from "./panel/form.ts";
import { placementForm } from "./placement/form.ts";
import { rankingForm } from "./ranking/form.ts";
import { sharesForm } from "./shares/form.ts";

/** Each kind's form in the console, in the order in which they are offered. */
export const FORMS: Record<KindName, KindForm> = {
  placement: placementForm,
  apportionment: apportionmentForm,
  panel: panelForm,
  shares: sharesForm,
  ranking: rankingForm,
};

export function formOf(kind: KindName): KindForm {
  return FORMS[kind];
}
