export type { ApportionmentProblem } from "../shared/lottery/expected.ts";
