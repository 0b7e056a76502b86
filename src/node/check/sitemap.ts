import type { Page } from 'playwright-core';
import { toUrl } from '../../shared/url';
import { readText, request } from './download';
import { CheckError, unreachable } from './errors';
import type { Options } from './options';
import type { Pace } from './pace';
import { mayFollow, objectionToPage } from './rules';

/** The limit of the sitemap protocol. */
const MAX_BYTES = 50 * 1024 * 1024;
const MAX_REQUESTS = 20;

/** Reads a sitemap, or those of an index, until there are enough pages. `page` is blank, and parses the XML. */
export async function readSitemap(page: Page, start: URL, options: Options, pace: Pace): Promise<string[]> {
  const files = new Set([start.href]);
  const pages = new Set<string>();
  let requests = 0;
  for (const file of files) {
    requests++;
    if (pages.size >= options.pages || requests > MAX_REQUESTS) break;
    await pace();
    const { isIndex, addresses } = await readFile(page, file, options);
    for (const url of addresses.flatMap((address) => toUrl(address, file) ?? [])) {
      if (isIndex && !objectionToPage(url, options)) files.add(url.href);
      if (!isIndex && mayFollow(url, options)) pages.add(url.href);
    }
  }
  if (pages.size === 0) throw new CheckError(`The sitemap ${start.href} leads to no page on ${start.origin}.`);
  return spread([...pages], options.pages);
}

/** Neighbours in a sitemap tend to share a template. */
function spread(all: string[], count: number): string[] {
  const stride = Math.max(1, Math.floor(all.length / count));
  return all.filter((_, index) => index % stride === 0).slice(0, count);
}

interface Entries {
  isIndex: boolean;
  addresses: string[];
}

async function readFile(page: Page, url: string, options: Options): Promise<Entries> {
  const reply = await request(url, await headersFor(page, url, options), options.insecure).catch((error) =>
    Promise.reject(unreachable(url, error)),
  );
  const { statusCode = 0, headers } = reply;
  if (statusCode >= 300) {
    reply.destroy();
    // A redirect is an index of one, and is held to the same rules.
    if (headers.location) return { isIndex: true, addresses: [headers.location] };
    throw new CheckError(`The sitemap ${url} answers with status ${statusCode}.`);
  }
  const text = await readText(reply, MAX_BYTES).catch(() =>
    Promise.reject(new CheckError(`The sitemap ${url} is damaged, or larger than 50 MB, or arrives too slowly.`)),
  );
  const entries = await page.evaluate(parseSitemap, text.trim());
  if (!entries) throw new CheckError(`${url} is not a sitemap in well-formed XML.`);
  return entries;
}

/** What the browser would send. */
async function headersFor(page: Page, url: string, { authorization }: Options): Promise<Record<string, string>> {
  const cookies = await page.context().cookies(url);
  const cookie = cookies.map(({ name, value }) => `${name}=${value}`).join('; ');
  return {
    accept: '*/*',
    'accept-encoding': 'gzip',
    'user-agent': await page.evaluate(() => navigator.userAgent),
    ...(cookie && { cookie }),
    ...(authorization && { authorization }),
  };
}

/** Runs in the browser. */
function parseSitemap(xml: string): Entries | undefined {
  const root = new DOMParser().parseFromString(xml, 'application/xml').documentElement;
  if (!root.matches('urlset, sitemapindex') || root.querySelector('parsererror')) return undefined;
  const addresses = [...root.querySelectorAll(':scope > * > loc')].map((loc) => loc.textContent.trim());
  return { isIndex: root.matches('sitemapindex'), addresses };
}
