/** The library. Whatever is exported here keeps working in every later release. */

export type { ApportionmentOutcome } from "../shared/lottery/apportionment.ts";
export type { ApportionmentProblem } from "../shared/lottery/expected.ts";
export type { Outcome, Problem } from "../shared/lottery/kinds.ts";
export type { RankingOutcome, RankingProblem } from "../shared/lottery/ranking.ts";
export type { VerifyOptions } from "../verifier/reader.ts";
export type { Report } from "../verifier/report.ts";
export { auditFairness, type FairnessOptions, type FairnessReport } from "./analysis/fairness.ts";
export type { MethodResult } from "./analysis/fixed.ts";
export { apportion, compareMethods, type MethodsReport } from "./analysis/methods.ts";
export { analyzeMinimum, type MinimumReport } from "./analysis/minimum.ts";
export { findParadoxes, type ParadoxesReport, type ParadoxOptions } from "./analysis/paradoxes.ts";
export { drawFromSeed, type ExpectedSeats, expectedSeats, verifyTranscript } from "./library.ts";
