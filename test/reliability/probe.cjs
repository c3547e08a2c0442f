// Loaded into an `allot` that is on trial. It changes nothing that the command does: it tells the trial on
// descriptor 3 as each stage begins, so that a kill can be aimed inside the work and not at Node's start-up.
const fs = require("node:fs");
const http = require("node:http");
const Database = require("better-sqlite3");

const { PROBE_AIM: aim, PROBE_COMMIT: commitPattern, PROBE_HOME: home, PROBE_FROM: firstSql } = process.env;

let stage = "start-up";
function enter(from, to) {
  if (stage !== from) return;
  stage = to;
  fs.writeSync(3, `${to} ${performance.now()}\n`);
  // On a busy machine the stage could be over before the trial had heard of it.
  if (to === aim) fs.readSync(3, Buffer.alloc(1));
}

function around(owner, name, isWanted, before, after = () => {}) {
  const real = owner[name];
  owner[name] = function (...args) {
    if (!isWanted(this, ...args)) return real.apply(this, args);
    before();
    const result = real.apply(this, args);
    after();
    return result;
  };
}

// A command's work begins when it first looks at a file of the trial's, and a server's at its first request.
const begin = () => enter("start-up", "before");
const isHome = (_, path) => !firstSql && !process.argv.includes("serve") && `${path}`.startsWith(home);
for (const name of ["statSync", "existsSync", "openSync"]) around(fs, name, isHome, begin);
around(http.Server.prototype, "emit", (_, event) => event === "request", begin);
// A trial of the migration names the SQL with which that begins.
around(Database.prototype, "exec", (_, sql) => firstSql && sql.includes(firstSql), begin);

// The commit is the SQL transaction that makes this change, or else the move that puts this file in place.
const commit = new RegExp(commitPattern);
const bounds = [() => enter("before", "during"), () => enter("during", "after")];
for (const name of ["renameSync", "linkSync"]) around(fs, name, (_, _from, to) => commit.test(to), ...bounds);
let isChanged = false;
const statement = Object.getPrototypeOf(new Database(":memory:").prepare("SELECT 1"));
const isCommit = ({ source, database }) => {
  isChanged ||= commit.test(source);
  return isChanged && (source === "COMMIT" || !database.inTransaction);
};
around(statement, "run", isCommit, ...bounds);

require("node:module").syncBuiltinESMExports();
process.on("exit", () => enter(stage, "exit"));
