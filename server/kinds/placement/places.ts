import { LIMITS } from "../../../shared/kinds/placement/problem.ts";
import { NAME_BYTES } from "../../../shared/shapes.ts";
import { grouped, isText, quote } from "../../../shared/text.ts";
import { UsageError } from "../../faults.ts";
import { phrase, setting } from "../../phrase.ts";
import type { TableForm } from "../../tables/form.ts";
import { nameKey, repeatsIn, tidyName } from "../../tables/names.ts";
import { checkNames } from "../../tables/row-names.ts";
import { stop } from "../../tables/table-error.ts";
import { readSizes } from "../../tables/values.ts";
import type { Input } from "../input.ts";
import { isPlacesFile, parsePlaces } from "./option-values.ts";
import type { PlacementOptions } from "./options.ts";

/** The pools as the office lists them, before any part of one is reserved. */

export interface Offer {
  /** Null for a bare number of places. */
  readonly name: string | null;
  readonly places: number;
}

const PLACES_FILE: TableForm = {
  rows: "figures",
  size: "number of places",
  names: {
    role: "pool",
    holds: "the pools",
    headings: ["pool", "grade", "school", "programme", "program"],
    guess: (free) => free.slice(0, 1),
    whenNone: "No column of pools was found. Each row needs a pool's name and its number of places.",
  },
  columns: [
    {
      role: "number of places",
      holds: "the places",
      headings: ["places", "seats", "capacity", "openings", "spots", "vacancies"],
      guess: (free) => free.filter(({ index, isNumeric }) => isNumeric && index > 0),
      whenNone: "No column of places was found. Each row needs a pool's name and its number of places.",
    },
  ],
};

async function offersInFile(input: Input<PlacementOptions>): Promise<Offer[]> {
  const table = await input.furtherTable("places", PLACES_FILE);
  if (!table) return [];
  const rows = readSizes(table, { role: "number of places", most: LIMITS.places });
  checkNames(table, rows);
  input.findings.throwIfFaults();
  return rows.map(({ name, size }) => ({ name, places: size ?? 0 }));
}

function typedOffer(text: string): Offer {
  const offer = parsePlaces(text);
  if (offer.name === null) return offer;
  const name = tidyName(offer.name);
  if (isText(name, NAME_BYTES) && nameKey(name) !== "") return { ...offer, name };
  throw new UsageError(
    phrase`${setting("places", quote(text))} needs a name of 1 to ${NAME_BYTES} bytes, with no control characters.`,
  );
}

/** In drawing order. */
export async function readOffers(input: Input<PlacementOptions>): Promise<Offer[]> {
  const { places = [], winners } = input.options;
  if (winners !== undefined) return [{ name: null, places: winners }];
  const inFile = await offersInFile(input);
  const isFileNamed = places.some(isPlacesFile);
  const offers = places.flatMap((text) => (isPlacesFile(text) ? inFile : [typedOffer(text)]));
  if (inFile.length > 0 && !isFileNamed) {
    throw new UsageError(phrase`${setting("places")} is given both typed out and as a file.`, "Give only one of them.");
  }
  const refuse = (cause: string): never => stop("bad-places", cause, { option: "places" });
  if (offers.length === 0) refuse("The file of places lists no pool.");
  if (offers.length > LIMITS.pools) refuse(`There can be at most ${grouped(LIMITS.pools)} pools.`);
  const [repeat] = repeatsIn(offers.map(({ name }) => name ?? ""));
  if (repeat) refuse(`The places of ${quote(offers[repeat[1]]?.name)} are given twice. Give them once.`);
  return offers;
}

/** Finds the offer that a cell names, whatever its case and spacing. */
export function offerFinder(offers: readonly Offer[]): (text: string) => number | undefined {
  const byKey = new Map(offers.map(({ name }, at) => [nameKey(name ?? ""), at]));
  const byText = new Map(offers.map(({ name }, at) => [name, at]));
  return (text) => byText.get(text) ?? byKey.get(nameKey(text));
}
