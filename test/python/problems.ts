import { sha256 } from "../../shared/crypto/hash.ts";

/** Small random problems of every kind. Each obeys the protocol. */

/** Random choices that are the same on every run with the same label. */
export function chooser(label: string) {
  let count = 0;
  const below = (limit: number) => Number(BigInt(`0x${sha256(`${label} ${count++}`)}`) % BigInt(limit));
  const between = (least: number, most: number) => least + below(most - least + 1);
  return {
    below,
    between,
    oneIn: (times: number) => below(times) === 0,
    pick: (items) => items[below(items.length)],
    list: (least: number, most: number, item) => Array.from({ length: between(least, most) }, (_, n) => item(n)),
    shuffled: (items) =>
      items
        .map((item) => ({ item, place: below(2 ** 40) }))
        .sort((a, b) => a.place - b.place)
        .map(({ item }) => item),
  };
}

const sum = (numbers: number[]) => numbers.reduce((total, number) => total + number, 0);
const nameOf = (random, n) => `${random.pick(["A-", "Zoë ", '"\\', "東京", "😀", "\uffee", "="])}${n}`;
const sizeOf = (random) => random.pick([0, random.between(1, 9), random.between(1, 999), random.below(2 ** 53)]);

/** What opens the seal of the row with this name. */
export const personOf = (name: string) => ({ name, details: `Zoë & ${name} +1`, salt: sha256(name).slice(32) });
export const sealOf = ({ name, details, salt }) => sha256(`allot/v1/seal\n${salt}\n${name}\n${details}\n`);

function sealed(random, rows) {
  const isSealed = !random.oneIn(3);
  return rows.map((row) => ({ ...row, seal: isSealed ? sealOf(personOf(row.name)) : null }));
}

function apportionment(random) {
  const isHuge = random.oneIn(4);
  const units = random.list(1, 12, (n) => ({
    minimum: random.pick([0, 0, 1, 2]),
    name: nameOf(random, n),
    population: (isHuge ? sizeOf(random) : random.below(10 ** random.between(1, 3))) || (n === 0 ? 1 : 0),
  }));
  const rule = random.pick(["keep-quota", "equal", "scaled"]);
  const seats = sum(units.map((unit) => unit.minimum)) + random.between(1, 30);
  const total = units.reduce((all, unit) => all + BigInt(unit.population), 0n);
  const floors = units.map((unit) => Math.max(unit.minimum, Number((BigInt(seats) * BigInt(unit.population)) / total)));
  return rule === "equal" || sum(floors) <= seats
    ? { kind: "apportionment", rule, seats, units }
    : apportionment(random);
}

function ranking(random) {
  const entrants = random.list(1, 20, (n) => ({
    name: nameOf(random, n),
    tier: random.pick([1, 2, 10]),
    weight: random.pick([1, 1, 2, 12]),
  }));
  return { entrants, kind: "ranking", winners: random.between(1, 25) };
}

function placement(random) {
  const rule = random.pick(["in-turn", "in-turn", "by-choice"]);
  const isInTurn = rule === "in-turn";
  const names = random.list(1, 5, (n) => `pool ${n}`);
  const pools = names.map((name, n) => ({
    drum: random.pick([1, 1, 2, 10]),
    name,
    places: random.below(6),
    spill: isInTurn ? random.pick([null, ...names.slice(n + 1)]) : null,
  }));
  const rules = {
    lastPlace: random.pick(["split", "skip", "overfill", "apart"]),
    tickets: random.pick(["each", "one"]),
    tier: random.pick([null, 1, 2]),
  };
  const families = isInTurn && !random.oneIn(6) ? rules : null;
  const applicants = random.list(1, 30, (n) => {
    const chosen = random.shuffled(names).slice(0, random.between(1, 3));
    return {
      choices: (isInTurn ? chosen.sort() : chosen).map((pool) => ({ pool, tier: random.between(1, 3) })),
      family: families && !random.oneIn(3) ? random.between(1, 7) : null,
      name: nameOf(random, n),
      weight: random.pick([1, 1, 3, 10 ** 9]),
    };
  });
  const tiers = random.list(0, 3, (n) => `tier ${n}`);
  return { applicants: sealed(random, applicants), families, kind: "placement", pools, rule, tiers };
}

function panel(random) {
  const valuesByCategory = random.list(0, 3, () => random.list(1, 3, (n) => `value ${n}`));
  const members = random.list(2, 9, (n) => ({
    household: random.pick([null, n + 1]),
    name: nameOf(random, n),
    values: valuesByCategory.map(random.pick),
  }));
  const size = random.between(1, members.length);
  const panels = random.list(1, 8, () => ({
    members: random
      .shuffled([...members.keys()])
      .slice(0, size)
      .sort(),
    tickets: random.pick([1, 2, 30, 10 ** 9]),
  }));
  // The quotas are the tightest that every panel meets.
  const categories = valuesByCategory.map((names, place) => ({
    name: `category ${place}`,
    values: names.map((name) => {
      const counts = panels.map((each) => each.members.filter((index) => members[index].values[place] === name).length);
      return { maximum: Math.max(...counts), minimum: Math.min(...counts), name };
    }),
  }));
  return { categories, kind: "panel", members: sealed(random, members), panels, rule: "listed", size };
}

function shares(random) {
  const levels = random.below(5);
  const units = random.list(1, 12, (n) => {
    const minimum = random.pick([0, 0, 1, 3]);
    return {
      groups: random.list(levels, levels, () => random.pick(["North", "South"])),
      maximum: n === 0 ? random.pick([null, minimum + 2]) : random.pick([minimum, minimum + 1, minimum + 4]),
      minimum,
      name: nameOf(random, n),
      size: sizeOf(random) || (n === 0 ? 1 : 0),
    };
  });
  const least = Math.max(1, sum(units.map((unit) => unit.minimum)));
  const most = sum(units.map((unit) => (unit.size ? (unit.maximum ?? 20) : unit.minimum)));
  const seats = random.pick([least, most, ...random.list(4, 4, () => random.between(least, most))]);
  return { kind: "shares", measure: "Population", rule: "systematic", seats, units: sealed(random, units) };
}

export const PROBLEMS = { apportionment, ranking, placement, panel, shares };

export const rowsOf = (problem) => problem.units ?? problem.entrants ?? problem.applicants ?? problem.members;
