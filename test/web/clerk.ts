import { expect } from "vitest";

/** Driving the console over HTTP, with no browser. No page of its own may name a command-line flag. */

const ENTITIES = { "&amp;": "&", "&lt;": "<", "&quot;": '"' };
const unescaped = (html: string) => html.replace(/&(amp|lt|quot);/g, (entity) => ENTITIES[entity]);

/** A page's words, without its tags. */
const textOf = (html: string) => unescaped(html.replace(/<[^>]*>/g, " ")).replace(/\s+/g, " ");

export const fileOf = (content: string | Uint8Array, name = "table.csv") => new File([content], name);

/** A time a week ahead, as its field sends it. */
export const nextWeek = () => new Date(Date.now() + 7 * 86_400_000).toISOString().slice(0, 16);

export function clerkOf({ url, token }: { url: string; token: string }) {
  const headers = { authorization: `Bearer ${token}`, accept: "text/html" };
  const at = (path: string) => new URL(path, `${url}console/`);

  async function pageOf(response: Response) {
    const html = await response.text();
    const text = textOf(html);
    const isOwn = response.url.startsWith(`${url}console/`);
    expect(isOwn ? text : "", "The console has no flags to type").not.toMatch(/(^|[^\w-])--[a-z]/);
    expect(isOwn ? text : "", "The console has no witness command to run").not.toContain("allot witness");
    const values = (pattern: RegExp) =>
      [...html.matchAll(pattern)].map(([, name, value = ""]) => [name, unescaped(value)]);
    return {
      status: response.status,
      path: response.url.slice(`${url}console/`.length),
      html,
      text,
      hidden: Object.fromEntries(values(/<input type="hidden" name="([^"]+)" value="([^"]*)"/g)),
      /** Each button's name and value. */
      buttons: values(/<button[^>]* name="([^"]+)" value="([^"]*)"/g),
    };
  }

  const fetched = (path: string) => fetch(at(path), { headers });
  const get = async (path: string) => pageOf(await fetched(path));

  /** A list is sent as that many fields of one name. */
  async function post(path: string, fields: Record<string, unknown> = {}) {
    const body = new FormData();
    for (const [name, values] of Object.entries({ sent: "yes", ...fields })) {
      for (const value of [values].flat()) body.append(name, value as string);
    }
    return pageOf(await fetch(at(path), { method: "POST", headers, body }));
  }

  /** Sends the first step. `draft` is the path that the other steps' names follow. */
  async function start(kind: string, sheet: string, more = {}) {
    const draft = (await get(`new?kind=${kind}`)).path.replace(/table\?.*/, "");
    return { draft, page: await post(`${draft}table`, { kind, file: fileOf(sheet), ...more }) };
  }

  /** From the chances to the review. */
  async function review(draft: string, terms = {}) {
    while ((await get(`${draft}check`)).html.includes('id="progress"'));
    return post(`${draft}time`, { title: "Places", drandAt: nextWeek(), zone: "UTC", ...terms });
  }

  const confirm = (draft: string, { hidden }) => post(`${draft}review`, { ...hidden, confirm: "yes" });
  const announce = async (draft: string, terms = {}) => confirm(draft, await review(draft, terms));
  return { fetched, get, post, start, review, confirm, announce };
}
