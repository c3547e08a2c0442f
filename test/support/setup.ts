import fc from "fast-check";

// Every property test draws the same cases on every run.
fc.configureGlobal({ seed: 2020 });

// No test may reach the public drand relays, or a ledger that the developer happens to have.
process.env.ALLOT_RELAYS = "";
delete process.env.ALLOT_DIR;
