import { toUrl } from '../../shared/url';
import { decode, refuseOtherEncoding } from './encoding';
import { CheckError } from './errors';
import type { Options } from './options';
import { ROBOTS_HINT } from './robots';
import { mayFollow, objectionToPage } from './rules';
import type { SiteFiles } from './site-files';

/** For indexes, redirects and files with no page, beyond one request for each page. */
const SPARE_REQUESTS = 20;

interface Entries {
  isIndex: boolean;
  addresses: string[];
}

/** A sample of the pages of a sitemap, or of all the files of an index. */
export async function readSitemap(files: SiteFiles, start: URL, options: Options): Promise<string[]> {
  const requested = new Set<string>();

  /** `share` is how many of the sample's pages may come from this file, and so how many files under it are needed. */
  async function sample(file: string, share: number): Promise<string[]> {
    if (requested.has(file) || requested.size >= options.pages + SPARE_REQUESTS) return [];
    requested.add(file);
    const { isIndex, addresses } = await readEntries(files, file);
    const urls = addresses.flatMap((address) => toUrl(address, file) ?? []);
    const usable = urls.filter((url) => (isIndex ? !objectionToPage(url, options) : mayFollow(url, options)));
    const listed = scattered([...new Set(usable.map(({ href }) => href))]);
    if (!isIndex) return listed.slice(0, options.pages);
    const samples: string[][] = [];
    for (const child of listed) {
      if (samples.length >= share) break;
      const pages = await sample(child, Math.ceil(share / listed.length));
      if (pages.length) samples.push(pages);
    }
    return inTurns(samples).slice(0, options.pages);
  }

  const pages = await sample(start.href, options.pages);
  if (pages.length) return pages;
  const hint = options.robots?.refused.size ? ` that robots.txt allows. ${ROBOTS_HINT}` : '.';
  throw new CheckError(`The sitemap ${start.href} leads to no page on ${start.origin}${hint}`);
}

/** Neighbours tend to share a template. In this order, any first few are far apart: first, middle, the quarters… */
function scattered(all: string[]): string[] {
  const picked = new Set<string | undefined>();
  for (let parts = 1; parts < all.length * 2; parts *= 2) {
    for (let part = 0; part < parts; part++) picked.add(all[Math.floor((part * all.length) / parts)]);
  }
  return [...picked].filter((each) => each !== undefined);
}

/** The first of each list, then the second of each, and so on. */
function inTurns(lists: string[][]): string[] {
  const ranked = lists.flatMap((list) => list.map((page, rank) => ({ page, rank })));
  return [...new Set(ranked.sort((one, other) => one.rank - other.rank).map(({ page }) => page))];
}

async function readEntries(files: SiteFiles, url: string): Promise<Entries> {
  const { status, location, bytes } = await files.get(url);
  // A redirect is an index of one, and is held to the same rules.
  if (location) return { isIndex: true, addresses: [location] };
  const subject = `The sitemap ${url}`;
  if (!bytes) throw new CheckError(`${subject} answers with status ${status}.`);
  const text = decode(bytes, subject).trim();
  const entries = text.startsWith('<') ? await files.page.evaluate(parseXml, text) : parseText(text);
  if (!entries)
    throw new CheckError(`${url} is not a sitemap in well-formed XML, nor one with an address on each line.`);
  if (entries.addresses.some((address) => address.includes('\uFFFD'))) refuseOtherEncoding(bytes, subject);
  return entries;
}

function parseText(text: string): Entries | undefined {
  const lines = text.split(/[\r\n]+/).map((line) => line.trim());
  const addresses = lines.filter((line) => /^https?:\/\//i.test(line));
  return addresses.length || !text ? { isIndex: false, addresses } : undefined;
}

/** Runs in the browser. */
function parseXml(xml: string): Entries | undefined {
  const root = new DOMParser().parseFromString(xml, 'application/xml').documentElement;
  if (!root.matches('urlset, sitemapindex') || root.querySelector('parsererror')) return undefined;
  const addresses = [...root.querySelectorAll(':scope > * > loc')].map((loc) => loc.textContent.trim());
  return { isIndex: root.matches('sitemapindex'), addresses };
}
