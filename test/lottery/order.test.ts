import { expect, test } from "vitest";
import { ascending, sortIndices } from "../../shared/lottery/order.ts";

test("the comparison alone decides an order, whatever the rough keys say", () => {
  const values = [5n, 3n, 9n, 1n];
  const compare = (a: number, b: number) => ascending(values[a], values[b]);
  for (const rough of [() => 0n, (index) => 10n - values[index]])
    expect(sortIndices([0, 1, 2, 3], rough, compare)).toEqual([3, 1, 0, 2]);
  expect([ascending(1n, 2n), ascending(2n, 2n), ascending("b", "a")]).toEqual([-1, 0, 1]);
});
