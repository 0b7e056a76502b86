import { pageOf } from './address';
import type { Link } from './protocol';
import { mayFollow, type Rules } from './rules';

interface Candidate extends Link {
  /** The page on which it was first seen. */
  from: string;
}

/** Chooses the pages to visit: those of the sitemap, and then links from as many different places as there are. */
export class Frontier {
  readonly #rules: Rules;
  readonly #listed: string[];
  readonly #candidates = new Map<string, Candidate>();
  /** The pages that have been tried, or that some link marks as unsafe. */
  readonly #closed = new Set<string>();
  readonly #uses = new Map<string, number>();

  constructor(rules: Rules, listed: string[]) {
    this.#rules = rules;
    this.#listed = listed;
  }

  close(url: string): void {
    this.#closed.add(pageOf(url));
  }

  /** Notes the links of a page, and returns those that lead to other pages of the site. */
  note(from: string, links: Link[]): Link[] {
    const own = links.filter(({ url }) => URL.canParse(url) && mayFollow(new URL(url), this.#rules));
    for (const link of own) {
      if (link.isUnsafe) this.close(link.url);
      if (!this.#candidates.has(link.url)) this.#candidates.set(link.url, { ...link, from });
    }
    return own;
  }

  /** The address to go to from a page. */
  choose(from: string, links: Link[]): string | undefined {
    const own = this.note(from, links);
    const listed = this.#listed.find((url) => this.#isOpen(url));
    if (listed) return listed;
    // A link that earlier pages had too is part of the site's menu, and can wait.
    const cost = ({ url, place }: Link): number =>
      (this.#uses.get(place) ?? 0) + (this.#candidates.get(url)?.from === from ? 0 : 1.5);
    const [best] = own.filter(({ url }) => this.#isOpen(url)).sort((one, other) => cost(one) - cost(other));
    if (best) this.#uses.set(best.place, (this.#uses.get(best.place) ?? 0) + 1);
    return best?.url;
  }

  /** A page that has a link which is still to be followed. Each link leads to it once, as the page may change. */
  nextStart(home: string): string | undefined {
    if (this.#listed.some((url) => this.#isOpen(url))) return home;
    const candidate = [...this.#candidates.values()].find(({ url }) => this.#isOpen(url));
    if (candidate) this.#candidates.delete(candidate.url);
    return candidate?.from;
  }

  #isOpen(url: string): boolean {
    return !this.#closed.has(pageOf(url));
  }
}
