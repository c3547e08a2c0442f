import { apiResourceAt } from "../api/reads.ts";
import { type Resource, resourceAt, type Site } from "../site/resources.ts";

/** Everything that anybody may read, by its address. */

const API = "/api/v1/";

/** A request's target without what makes no difference, so that a stray query cannot defeat the cache. */
export function addressOf(target: string): string {
  const mark = target.indexOf("?");
  const path = mark < 0 ? target : target.slice(0, mark);
  if (mark < 0 || path !== `${API}draws`) return path;
  const query = [...new URLSearchParams(target.slice(mark))].filter(([name]) => name === "limit" || name === "offset");
  return `${path}?${new URLSearchParams(query)}`;
}

export function locate(site: Site, address: string): Resource | null {
  return address.startsWith(API) ? apiResourceAt(site, address.slice(API.length)) : resourceAt(site, address);
}
