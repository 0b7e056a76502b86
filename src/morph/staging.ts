import { create, precedes, remove } from '../shared/dom';
import { isWebKit } from '../shared/engine';
import { settled } from '../shared/timing';
import { addressOf, STYLES, STYLESHEETS } from './resources';

const IMPORTS = /@import\s*(?:url\(\s*)?(?:"([^"]+)|'([^']+)|([^\s)]+))/gi;

/** Lays out the next head inside the live one, in order, and loads its stylesheets without applying them. */
export class Staging {
  /** The elements of the reply that will enter the head. */
  readonly added: Element[] = [];
  readonly loading: Promise<unknown>[] = [];
  readonly #base: string;
  /** WebKit drops a sheet whose `media` attribute changes, and fetches it again unless it is fresh in its cache. */
  readonly #reloadsSheets = isWebKit();
  readonly #steps: (() => void)[] = [];
  readonly #pending = new Set<Node>();
  readonly #standIns = new Map<Element, Element>();
  #previous?: Node;
  #lastStyle?: Node;

  constructor(base: string) {
    this.#base = base;
  }

  /** Lets a live element come next, if it can. Moving a sheet would unload it, so one out of cascade order cannot. */
  keep(live: Element, isStyle: boolean): boolean {
    if (isStyle && precedes(live, this.#lastStyle)) return false;
    this.#advance(live, isStyle);
    return true;
  }

  /** Lets an element of the reply come next. Only a sheet enters now: a marker keeps the place of anything else. */
  add(element: Element, isStyle: boolean): void {
    const entering = blocksRendering(element) && !this.#reloadsSheets ? element : new Comment();
    if (entering === element) this.#addSheet(element);
    else this.#steps.push(() => entering.replaceWith(element));
    const anchor = precedes(this.#previous, this.#lastStyle) ? this.#lastStyle : this.#previous;
    document.head.insertBefore(entering, anchor ? anchor.nextSibling : document.head.firstChild);
    this.#pending.add(entering);
    this.added.push(element);
    this.#advance(entering, isStyle);
  }

  /** For the styles that enter only with the commit, a stand-in loads ahead and applies until they have loaded. */
  addStandIns(bodyStyles: Element[]): void {
    const headStyles = this.added.filter((element) => element.matches(this.#reloadsSheets ? STYLES : 'style'));
    for (const style of [...headStyles, ...bodyStyles]) {
      for (const standIn of sheetsOf(style).filter(blocksRendering)) {
        const media = this.#load(standIn);
        this.#steps.push(() => {
          if (standIn.sheet) standIn.sheet.media.mediaText = media ?? '';
          void settled(style).then(() => remove(standIn));
        });
        document.head.append(standIn);
        this.#standIns.set(standIn, style);
      }
    }
  }

  apply(): void {
    for (const step of this.#steps) step();
    this.#pending.clear();
  }

  /** Takes back whatever was put in for elements that never entered the page. */
  cleanUp(): void {
    this.#pending.forEach(remove);
    for (const [standIn, style] of this.#standIns) if (style.ownerDocument !== document) remove(standIn);
  }

  #advance(node: Node, isStyle: boolean): void {
    this.#previous = node;
    if (isStyle) this.#lastStyle = node;
  }

  #addSheet(link: Element): void {
    const media = this.#load(link);
    this.#steps.push(() => (media === null ? link.removeAttribute('media') : link.setAttribute('media', media)));
  }

  /** Makes a link load its sheet without applying it. Returns the `media` that it had. */
  #load(link: Element): string | null {
    const media = link.getAttribute('media');
    const address = addressOf(link, this.#base);
    if (address && address !== addressOf(link, document.baseURI)) link.setAttribute('href', address);
    link.setAttribute('media', 'not all');
    this.loading.push(settled(link));
    return media;
  }
}

/** New links to the sheets that this link loads, or this `<style>` imports. */
function sheetsOf(style: Element): HTMLLinkElement[] {
  if (style.localName === 'link') return [style.cloneNode() as HTMLLinkElement];
  const { nonce } = style as HTMLElement;
  return [...style.textContent.matchAll(IMPORTS)].map(([, doubleQuoted, singleQuoted, bare]) =>
    create('link', { rel: 'stylesheet', href: doubleQuoted ?? singleQuoted ?? bare, nonce }),
  );
}

/** Whether a full load would wait for this element before it shows the page. */
function blocksRendering(element: Element): boolean {
  const applies = element.matches(`${STYLESHEETS}:not([disabled],[rel~=alternate i],[href=""])`);
  return applies && matchMedia(element.getAttribute('media') ?? '').matches;
}
