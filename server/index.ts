/** The library. Whatever is exported here keeps working in every later release. */

export type { ApportionmentOutcome } from "../shared/lottery/apportionment.ts";
export type { ApportionmentProblem } from "../shared/lottery/expected.ts";
export type { Outcome, Problem } from "../shared/lottery/kinds.ts";
export type { RankingOutcome, RankingProblem } from "../shared/lottery/ranking.ts";
export type { VerifyOptions } from "../verifier/reader.ts";
export type { Report } from "../verifier/report.ts";
export { drawFromSeed, type ExpectedSeats, expectedSeats, verifyTranscript } from "./library.ts";
