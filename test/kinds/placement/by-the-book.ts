import { taggedHash } from "../../../shared/crypto/hash.ts";

/** Protocol §3 followed word by word, with no care for speed, to compare the real draw with. */

const tierIn = (applicant, pool) => applicant.choices.find((choice) => choice.pool === pool.name)?.tier;

export function numbersIn({ applicants, pools, families }, drum: number, seed: string) {
  const holders = [];
  for (const each of applicants) {
    if (!pools.some((pool) => pool.drum === drum && tierIn(each, pool))) continue;
    const shared =
      families?.tickets === "one" && each.family !== null && holders.find(([first]) => first.family === each.family);
    if (shared) shared.push(each);
    else holders.push([each]);
  }
  const ballsOf = (holder) => BigInt(Math.max(...holder.map(({ weight }) => weight)));
  const numbers = new Map();
  for (let k = 1; holders.length > 0; k++) {
    let ball = BigInt(`0x${taggedHash("ball", seed, drum, k)}`) % holders.reduce((sum, h) => sum + ballsOf(h), 0n);
    let at = 0;
    while (ball >= ballsOf(holders[at])) ball -= ballsOf(holders[at++]);
    for (const { name } of holders.splice(at, 1)[0]) numbers.set(name, k);
  }
  return numbers;
}

/** Those who list the pool, in its order. */
export function orderIn(problem, pool, seed: string, tierOf = (applicant) => tierIn(applicant, pool)) {
  const numbers = numbersIn(problem, pool.drum, seed);
  const ticket = ({ name }) => taggedHash("ticket", seed, name);
  return problem.applicants
    .filter((each) => tierIn(each, pool))
    .sort(
      (a, b) => tierOf(a) - tierOf(b) || numbers.get(a.name) - numbers.get(b.name) || (ticket(a) < ticket(b) ? -1 : 1),
    );
}

function inTurn(problem, seed) {
  const { families, pools } = problem;
  const isApart = families?.lastPlace === "apart";
  const placeOf = new Map();
  const areKin = (a, b) => a.family !== null && a.family === b.family;
  function queueOf(pool) {
    const tierOf = (applicant) => {
      const kinIn = [...placeOf].filter(([other]) => areKin(applicant, other)).map(([, where]) => where);
      if (kinIn.includes(pool) && !isApart) return 0;
      const own = tierIn(applicant, pool);
      return kinIn.length > 0 && families.tier !== null ? Math.min(own, families.tier) : own;
    };
    const parties = [];
    for (const each of orderIn(problem, pool, seed, tierOf).filter((other) => !placeOf.has(other))) {
      const party = !isApart && parties.find(([first]) => areKin(first, each));
      if (party) party.push(each);
      else parties.push([each]);
    }
    return parties;
  }
  const places = new Map(pools.map((pool) => [pool.name, pool.places]));
  for (const pool of pools) {
    let left = places.get(pool.name);
    for (const party of queueOf(pool)) {
      if (left <= 0) break;
      const taken =
        party.length <= left ? party.length : { split: left, skip: 0, overfill: party.length }[families.lastPlace];
      for (const each of party.slice(0, taken)) placeOf.set(each, pool);
      left -= taken;
    }
    if (pool.spill !== null) places.set(pool.spill, places.get(pool.spill) + Math.max(0, left));
  }
  return pools.map((pool) => [[...placeOf.keys()].filter((each) => placeOf.get(each) === pool), queueOf(pool).flat()]);
}

/** Everybody asks at once, round after round, where the real draw has them ask one at a time. */
function byChoice(problem, seed) {
  const orders = problem.pools.map((pool) => orderIn(problem, pool, seed));
  const refused = new Map(problem.pools.map((pool) => [pool.name, new Set()]));
  const asks = (each) => each.choices.find(({ pool }) => !refused.get(pool).has(each))?.pool;
  for (;;) {
    const askers = problem.pools.map((pool, at) => orders[at].filter((each) => asks(each) === pool.name));
    if (problem.pools.every((pool, at) => askers[at].length <= pool.places)) {
      return problem.pools.map((pool, at) => [
        askers[at],
        orders[at].filter((each) => refused.get(pool.name).has(each)),
      ]);
    }
    for (const [at, pool] of problem.pools.entries()) {
      for (const each of askers[at].slice(pool.places)) refused.get(pool.name).add(each);
    }
  }
}

export function drawByTheBook(problem, seed: string) {
  const names = (list) => list.map(({ name }) => name);
  const pools = (problem.rule === "in-turn" ? inTurn : byChoice)(problem, seed).map(([placed, waiting], at) => ({
    name: problem.pools[at].name,
    placed: names(placed),
    waiting: names(waiting),
  }));
  return { kind: "placement", pools };
}
