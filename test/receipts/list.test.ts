import { expect, test } from "vitest";
import { compareNumbers, newNumbers } from "../../server/receipts/numbers.ts";
import { enteredTwice } from "../../verifier/check/register/entered-twice.ts";

test.each([
  ["case", "Okafor, Ada, 2021-03-04", "OKAFOR, ada, 2021-03-04"],
  ["accents", "Núñez, Zoë, 2021-03-04", "Nunez, Zoe, 2021-03-04"],
  ["letters with a stroke", "Łukasz Groß", "Lukasz Gross"],
  ["an umlaut spelled out", "Müller, Jörg", "Mueller, Joerg"],
  ["an umlaut left off", "Müller, Jörg", "Muller, Jorg"],
  ["Turkish capitals", "Işık, İlker", "ISIK, ILKER"],
  ["full-width letters", "Ｌｅｅ Ｍｉｎ", "Lee Min"],
  ["spacing", "De la Cruz, Mary Ann", "Delacruz,Maryann"],
  ["spacing and order", "O'Brien, Mary-Ann, 4/3/2021", "Maryann OBrien 2021-03-04"],
  ["spacing without Latin letters", "山田 太郎", "山田太郎"],
  ["word order", "Okafor, Ada", "Ada Okafor"],
  ["an invisible character", "Oka\u200bfor, Ada", "Okafor, Ada"],
  ["a spaced identity number", "Ada, 123 456 789", "Ada, 123456789"],
  ...[
    "04/03/2021",
    "3/4/21",
    "4.3.2021",
    "4. März 2021",
    "4 March 2021",
    "March 4th, 2021",
    "04-Mar-21",
    "04MAR2021",
    "4 de marzo de 2021",
    "2021/3/4",
    "2021 Mar 4",
    "2021年3月4日",
    "20210304",
    "2021-03-04 00:00:00",
    "3/4/2021 12:00:00 AM",
  ].map((date) => [`the date, as ${date}`, "May, April, 2021-03-04", `April May, ${date}`]),
])("two entries that differ in %s are pointed out", (_, one, other) => {
  expect(enteredTwice([one, "Somebody, Else", other])).toEqual([[0, 2]]);
});

test.each([
  ["twins whose names are anagrams", "Lee, Amy, 2021-03-04", "Lee, May, 2021-03-04"],
  ["namesakes born on other days", "Lee, Min, 2021-03-04", "Lee, Min, 2021-03-05"],
  ["namesakes with a year and a day exchanged", "Lee, Min, 2005-03-04", "Lee, Min, 2004-03-05"],
  ["numbers with the same digits", "Child 123", "Child 132"],
  ["a flat and a house exchanged", "Lee, flat 3, house 12", "Lee, flat 12, house 3"],
  ["names that differ in a vowel sign", "कमल", "कमला"],
])("%s are two people", (_, one, other) => {
  expect(enteredTwice([one, other])).toEqual([]);
});

test("three spellings of one person are one group, whichever comes first", () => {
  expect(enteredTwice(["Muller", "Ann", "Mueller", "ann", "Müller"])).toEqual([
    [0, 2, 4],
    [1, 3],
  ]);
});

test("a list of nothing but anagrams still has its one repeat found", () => {
  const orders = (letters) =>
    letters.length < 2
      ? [letters]
      : [...letters].flatMap((first) => orders(letters.replace(first, "")).map((rest) => first + rest));
  const names = orders("bcdfghj");
  expect(enteredTwice([...names, names[4000].toUpperCase()])).toEqual([[4000, 5040]]);
});

test("no mistyped digit or swapped pair turns a number into another that could be given out", () => {
  let next = 1000;
  const all = new Set(Array.from({ length: 9000 }, () => newNumbers(1, [], () => next++)[0]));
  expect(all.size).toBe(9000);
  const slips = [...all].flatMap((number) =>
    [2, 3, 4, 5, 6].flatMap((at) =>
      [
        ...[..."0123456789"].map((digit) => number.slice(0, at) + digit + number.slice(at + 1)),
        number.slice(0, at) + (number[at + 1] ?? "") + number[at] + number.slice(at + 2),
      ].filter((slip) => slip !== number && all.has(slip)),
    ),
  );
  expect(slips).toEqual([]);
});

test("numbers are new, distinct, and longer only for a long list", () => {
  const taken = newNumbers(1000);
  const more = newNumbers(1000, taken);
  expect(new Set([...taken, ...more]).size).toBe(2000);
  expect(more.filter((number) => !/^A-[1-9]\d{4}$/.test(number))).toEqual([]);
  expect(newNumbers(3000).filter((number) => !/^A-\d{3}-\d{3}$/.test(number))).toEqual([]);
  expect(["10", "A-2", "9", "A-1"].sort(compareNumbers)).toEqual(["9", "10", "A-1", "A-2"]);
});
