/** The library. Whatever is exported here keeps working in every later release. */

export type { ApportionmentProblem } from "../shared/kinds/apportionment/expected.ts";
export type { ApportionmentOutcome } from "../shared/kinds/apportionment/rules.ts";
export type { PanelOutcome } from "../shared/kinds/panel/draw.ts";
export type { PanelProblem, PanelQuestion } from "../shared/kinds/panel/problem.ts";
export type { PlacementOutcome, PlacementProblem } from "../shared/kinds/placement/problem.ts";
export type { RankingOutcome, RankingProblem } from "../shared/kinds/ranking/rules.ts";
export type { Outcome, Problem } from "../shared/kinds/registry.ts";
export type { SharesProblem } from "../shared/kinds/shares/expected.ts";
export type { SharesOutcome } from "../shared/kinds/shares/rules.ts";
export type { VerifyOptions } from "../verifier/check/reader.ts";
export type { Report } from "../verifier/check/report.ts";
export { auditFairness, type FairnessOptions, type FairnessReport } from "./analysis/fairness.ts";
export type { MethodResult } from "./analysis/fixed.ts";
export { apportion, compareMethods, type MethodsReport } from "./analysis/methods.ts";
export { analyzeMinimum, type MinimumReport } from "./analysis/minimum.ts";
export { analyzePanel, type PanelReport } from "./analysis/panel.ts";
export { findParadoxes, type ParadoxesReport, type ParadoxOptions } from "./analysis/paradoxes.ts";
export { type ProblemRead, readProblem } from "./kinds/library.ts";
export { type FairestPanels, fairestPanels, type PanelSearchOptions, panelChances } from "./kinds/panel/library.ts";
export { drawFromSeed, type ExpectedSeats, expectedSeats, verifyTranscript } from "./library.ts";
export {
  type LinkFields,
  type PersonalReceipt,
  type RegisterEntry,
  readLink,
  type SealedProblem,
  sealProblem,
  signLinks,
} from "./receipts/library.ts";
