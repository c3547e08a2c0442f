import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { formatTime } from "../../shared/time.ts";
import { workplace } from "../reliability/workplace.ts";

/** A made-up school's applications. Every private cell has MARK in it, so that a leak can be searched for. */

export const MARK = "Qzxjvk";
export const HEADINGS = "Surname,First name,Born,Grade,Sibling,Family,Note";
export const ROWS = [
  "QzxjvkAbara,QzxjvkAda,2021-03-04,K,no,QzxjvkF1,Qzxjvk note 1",
  "QzxjvkAbara,QzxjvkBen,2021-03-04,K,no,QzxjvkF1,Qzxjvk note 2",
  "QzxjvkNúñez,QzxjvkZoë,2021-05-06,K,yes,,Qzxjvk note 3",
  "QzxjvkO'Neil,QzxjvkDev,2021-07-08,K,no,,Qzxjvk note 4",
  "QzxjvkEklund,QzxjvkElin,2020-09-10,1,no,QzxjvkF2,Qzxjvk note 5",
  "QzxjvkEklund,QzxjvkFinn,2021-11-12,K,no,QzxjvkF2,Qzxjvk note 6",
  "QzxjvkHollis,QzxjvkGia,2020-01-02,1,yes,,Qzxjvk note 7",
  "QzxjvkImrie,QzxjvkHugo,2020-02-03,1,no,,Qzxjvk note 8",
];
export const sheet = (rows = ROWS) => `${[HEADINGS, ...rows].join("\n")}\n`;

export const WHO = ["Surname", "First name", "Born"].flatMap((column) => ["--person-column", column]);
export const RULES = "--places K=2 --places 1=1 --pool-column Grade --priority Sibling --family-column Family".split(
  " ",
);

export const rowsIn = (csv: string) => parse(csv, { bom: true, columns: true });

/** An official with a ledger, who runs each command in this process. */
export async function school() {
  const place = workplace();
  const { key, token } = await place.init();
  const due = Math.floor(Date.now() / 1000) + 7 * 86_400;
  const announcing = (id: string, rows = ROWS) => [
    ...["announce", place.file(`${id}.csv`, sheet(rows)), ...RULES, ...WHO],
    ...["--id", id, "--title", "Places for 2027", "--drand-at", formatTime(due)],
  ];
  return {
    ...place,
    key,
    token,
    due,
    announcing,
    receipts: async (id: string) => rowsIn((await place.ok("receipts", id)).stdout),
    transcript: async (id?: string) => (await place.ok("export", ...(id ? [id] : []))).stdout,
  };
}

/** The files under a folder that have the mark in them, in any case and as UTF-8 or UTF-16. */
export function markedFiles(folder: string) {
  return readdirSync(folder, { recursive: true })
    .map(String)
    .filter((name) => statSync(join(folder, name)).isFile())
    .filter((name) => isMarked(name + readFileSync(join(folder, name), "latin1")))
    .sort();
}

/** Keys and signatures are random base64, and could spell the mark by chance. */
export const isMarked = (text: string) => /Q\0?z\0?x\0?j\0?v\0?k/i.test(text.replace(/[A-Za-z0-9+/%]{43,}/g, ""));
