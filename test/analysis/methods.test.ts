import { expect, test } from "vitest";
import { apportion, compareMethods } from "../../server/index.ts";
import { census, problemOf } from "./problems.ts";

test("apportion takes a method by another name, and checks what it is given", () => {
  expect(apportion(problemOf([100, 80, 30, 20], 8), "D'Hondt")).toEqual({ seats: [4, 3, 1, 0], ties: [] });
  expect(apportion(problemOf([100, 80, 30, 20], 8), "Sainte-Laguë").seats).toEqual([3, 3, 1, 1]);
  expect(() => apportion(problemOf([1.5], 8), "hill")).toThrow(/units\[0\]\.population must be a whole number/);
  expect(() => apportion(problemOf([1], 8), undefined)).toThrow(/No method is called nothing/);
  expect(() => compareMethods(problemOf([1], 8), "hill")).toThrow(/The methods must be a list/);
});

test("quota violations are told with their cause", () => {
  const { methods } = compareMethods(problemOf([88, 3, 3, 3, 3], 20));
  expect(methods.jefferson.violations).toEqual([{ name: "A", seats: 20, side: "above", cause: "method" }]);
  expect(methods.adams.violations).toEqual([{ name: "A", seats: 16, side: "below", cause: "method" }]);
  expect(methods.hamilton.violations).toEqual([]);
  expect(compareMethods(problemOf([1, 9], 10, [3, 0])).methods.hill.violations).toEqual([
    { name: "A", seats: 3, side: "above", cause: "minimum" },
    { name: "B", seats: 7, side: "below", cause: "method" },
  ]);
  for (const populations of [
    [2, 1, 1],
    [1, 1, 2],
  ]) {
    expect(compareMethods(problemOf(populations, 2)).methods.jefferson.violations).toMatchObject([
      { seats: 2, side: "above", cause: "tie" },
    ]);
  }
});

test("bias sets the smallest third's seats per head against the largest third's", () => {
  // Adams gives 2, 3 and 5: 2/12 against 5/58.
  expect(compareMethods(problemOf([12, 30, 58], 10)).methods.adams.bias).toBeCloseTo((2 * 58) / (12 * 5) - 1, 12);
  const { methods, lottery } = compareMethods(census(2000));
  expect(methods.adams.bias).toBeGreaterThan(0.1);
  expect(methods.jefferson.bias).toBeLessThan(-0.1);
  expect(Math.abs(lottery.bias)).toBeLessThan(0.0001);
});

test("bias does not depend on who holds a tied seat, and is null with nothing to compare", () => {
  const bias = (populations, seats) => compareMethods(problemOf(populations, seats)).methods.webster.bias;
  expect(bias([1, 3], 2)).toBe(0);
  expect(bias([3, 1], 2)).toBe(0);
  expect(bias([5, 5, 5], 4)).toBeNull();
  expect(bias([5], 4)).toBeNull();
});

test("a problem that the lottery cannot draw still gets its fixed seats", () => {
  const report = compareMethods(problemOf([1, 1, 7], 3, 1), ["largest remainder"]);
  expect(Object.keys(report.methods)).toEqual(["hamilton"]);
  expect(report.lottery).toEqual({ rule: "keep-quota", feasible: false, bias: null });
  expect(report.units[2]).toEqual({ name: "C", quota: "7/3", expected: null });
});
