import type { Page, Session, Visit } from '../../entries';
import { listen } from '../../shared/dom';
import { onNavigate } from '../../shared/navigation';
import { namesIn, namespacesOf } from './names';
import type { PageMatch, Rule, TransitionsOptions } from './types';

/** Names the transition for each visit. */
export class Chooser {
  readonly #session: Session;
  readonly #options: TransitionsOptions;
  /** What was chosen between two pages, for Back and Forward to play again. */
  readonly #played = new Map<string, unknown>();
  /** Whether the browser has animated the latest traversal by itself, as it does for a swipe. */
  #isSwiped = false;

  constructor(session: Session, options: TransitionsOptions) {
    this.#session = session;
    this.#options = options;
    const noteSwipe = (event: Event & { hasUAVisualTransition?: boolean }): void => {
      this.#isSwiped = !!event.hasUAVisualTransition;
    };
    onNavigate(noteSwipe, session.signal);
    listen('popstate', noteSwipe, session.signal);
  }

  /** Gives nothing where the visit has no transition. */
  choose(visit: Visit): string | undefined {
    if (visit.type === 'popstate' && this.#isSwiped) return;
    const requested = visit.page.data.transition ?? this.#namedBy([visit.submitter, visit.element]);
    const choice = visit.inPlace ? requested : this.#chooseBetweenPages(visit, requested);
    const [name] = namesIn(String(choice ?? false));
    return name === 'false' || name === 'none' ? undefined : name;
  }

  #chooseBetweenPages(visit: Visit, requested: unknown): unknown {
    const { page, from } = visit;
    const isBack = visit.direction === 'back';
    const way = isBack ? `${page.key} ${from.key}` : `${from.key} ${page.key}`;
    const preferred = visit.type === 'popstate' ? this.#played.get(way) : requested;
    const choice = preferred ?? this.#usualChoice(visit);
    if (!isBack) this.#played.set(way, choice);
    return choice;
  }

  /** What the fragments say, else the first rule that fits, else the default. */
  #usualChoice(visit: Visit): string | false {
    const { page, from, pairs = [] } = visit;
    const named = this.#namedBy(pairs.flat().reverse());
    if (named) return named;
    const fits = (rule: Rule): boolean => this.#fits(rule.from, from) && this.#fits(rule.to, page, visit.document);
    return this.#options.rules?.find(fits)?.use ?? this.#options.default ?? 'fade';
  }

  #namedBy(elements: (Element | undefined)[]): string | undefined {
    return elements.map((element) => this.#session.directives.get(element, 'transition')).find(Boolean);
  }

  #fits(wanted: PageMatch | PageMatch[] | undefined, page: Page, source = document): boolean {
    if (!wanted) return true;
    return [wanted].flat().some((match) => {
      if (match instanceof RegExp) return page.key.search(match) >= 0;
      if (match.startsWith('/')) return matchesPath(match, page.location);
      return namespacesOf(this.#session, source).includes(match.toLowerCase());
    });
  }
}

function matchesPath(pattern: string, { pathname }: URL): boolean {
  // Escapes that the pattern already has must not be escaped again.
  const path = encodeURI(pattern).replaceAll('%25', '%');
  return path.endsWith('*') ? pathname.startsWith(path.slice(0, -1)) : pathname === path;
}
