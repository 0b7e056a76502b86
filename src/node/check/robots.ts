// What the site's robots.txt lets the check open.
import parseRobots from 'robots-parser';
import { toUrl } from '../../shared/url';
import { decode } from './encoding';
import { CheckError } from './errors';
import type { Options } from './options';
import { objectionToPage } from './rules';
import type { SiteFiles } from './site-files';

/** The name by which a `User-agent` line addresses the check. */
const AGENT = 'spx-runtime';
const MAX_REDIRECTS = 5;
export const ROBOTS_HINT = 'For a site of your own, add --ignore-robots.';

export class Robots {
  /** The addresses that it has kept the check from. */
  readonly refused = new Set<string>();
  readonly #rules: ReturnType<typeof parseRobots>;

  constructor(site: URL, text: string) {
    this.#rules = parseRobots(new URL('/robots.txt', site).href, text);
  }

  refuses({ origin, pathname, search }: URL): boolean {
    const page = origin + pathname + search;
    if (this.#rules.isDisallowed(page, AGENT)) this.refused.add(page);
    return this.refused.has(page);
  }
}

/** As RFC 9309 has it, a file that is not there allows everything, and a server that fails allows nothing. */
export async function readRobots(files: SiteFiles, options: Options): Promise<Robots | undefined> {
  let url: URL | undefined = new URL('/robots.txt', options.url);
  for (let redirects = 0; url && redirects <= MAX_REDIRECTS && !objectionToPage(url, options); redirects++) {
    const { status, location, bytes } = await files.get(url.href);
    if (bytes) return new Robots(options.url, decode(bytes, url.href));
    if (status >= 500 || status === 429) {
      throw new CheckError(`${url.href} answers with status ${status}, so what it allows is unknown. ${ROBOTS_HINT}`);
    }
    url = location ? toUrl(location, url) : undefined;
  }
  return undefined;
}
