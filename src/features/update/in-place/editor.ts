import type { Pair } from '../../../morph/fragments';
import { loadMedia, MEDIA } from '../../../morph/media';
import { scriptsIn } from '../../../morph/scripts';
import { keepTiesApart } from '../../../morph/stray-fields';
import {
  claimElements,
  forgetLastNews,
  insertNodes,
  moveElement,
  removeElement,
  updateElements,
  withChildren,
  writeAttribute,
  type Request,
  type Side,
} from '../../../morph/update';
import type { Kernel } from '../../../session';
import { idOf, isElement, matches, parentElementOf, parentOf, within } from '../../../shared/dom';
import { describe } from '../../../shared/log';
import { serviceOf, type Answer, type Editor, type Manner } from '../../contract';
import { areApart, isContent, outermostWithIds, parsePiece } from './piece';

/** Changes that are made in one task, and then finished together: components, media and scripts. */
export class Batch implements Editor {
  readonly #kernel: Kernel;
  readonly #answer?: Answer;
  readonly #request?: Request;
  readonly #roots = new Set<Element>();
  /** The other elements that lost a child or got an attribute. */
  readonly #edited: Element[] = [];
  readonly #scripts: HTMLScriptElement[] = [];
  readonly #media: HTMLMediaElement[] = [];
  #holdsComponents = false;
  #hasForms = false;

  constructor(kernel: Kernel, answer?: Answer, request?: Request) {
    this.#kernel = kernel;
    this.#answer = answer;
    this.#request = request;
  }

  /** Resolves to the elements that were updated or added, once their scripts have run. */
  async run(work: (editor: Editor) => void): Promise<Element[]> {
    const { hooks, scrolled, shown } = this.#kernel;
    const restoreScroll = scrolled.remember();
    const focused = document.activeElement;
    try {
      work(this);
    } finally {
      if (focused && !focused.isConnected) passFocus(focused);
      restoreScroll();
      if (this.#hasForms) keepTiesApart();
      loadMedia(this.#media);
      if (this.#holdsComponents) serviceOf(this.#kernel, 'components')?.afterPatch([...this.#roots], this.#edited);
    }
    if (this.#scripts.length) await this.#runScripts();
    const elements = [...this.#roots].filter((root) => root.isConnected);
    hooks.emit('patch', { page: shown.page, elements });
    return elements;
  }

  parse(html: string): Element[] {
    return parsePiece(html, this.#kernel.parser);
  }

  morph(elements: Element[], manner?: Manner): void {
    const { log } = this.#kernel;
    if (!elements.length) log.warn('a patch holds no element');
    const named = elements.map((element) => [element, outermostWithIds(element)] as const);
    const nameless = named.find(([, parts]) => !parts.length)?.[0];
    const missing: string[] = [];
    const pairs: Pair[] = [];
    for (const next of named.flatMap(([, parts]) => parts)) {
      const live = document.getElementById(idOf(next));
      if (live) pairs.push([live, next]);
      else missing.push(`#${idOf(next)}`);
    }
    // In one update, an element can move from one of them to another.
    if (areApart(pairs.map(([live]) => live))) this.#update(pairs, manner);
    else pairs.forEach(([, next]) => this.morph([next], manner));
    if (missing.length) log.warn(`a patch names ${missing.slice(0, 5).join(', ')}, which the page does not have`);
    else if (nameless) log.warn(`a patch holds ${describe(nameless)}, which has no id`);
  }

  replace(target: Element, nodes: Node[], manner?: Manner): void {
    const elements = nodes.filter(isElement);
    const next = elements.find((each) => idOf(each) === idOf(target)) ?? elements.find((each) => !idOf(each));
    // Another id is another thing, which must not take over what was typed.
    const at = next ? nodes.indexOf(next) : nodes.length;
    this.#insertBeside(target, 'before', nodes.slice(0, at));
    this.#insertBeside(target, 'after', nodes.slice(at + 1));
    if (next) this.#update([[target, next]], manner, [target]);
    else this.remove(target);
  }

  update(target: Element, nodes: Node[], manner?: Manner): void {
    this.#update([[target, withChildren(this.#kernel, target, nodes)]], manner);
  }

  insert(target: Element, side: Side, nodes: Node[], manner?: Manner): void {
    const parent = side === 'append' || side === 'prepend' ? target : parentOf(target);
    const namesakeOf = (node: Node): Element | undefined => {
      const live = isElement(node) ? document.getElementById(idOf(node)) : null;
      return live && parentOf(live) === parent ? live : undefined;
    };
    if (!nodes.some(namesakeOf)) {
      this.#add(target, side, nodes);
      return;
    }
    // Each goes in next to the target, so on these sides the last must be the first to go.
    const inOrder = side === 'prepend' || side === 'after' ? [...nodes].reverse() : nodes;
    for (const node of inOrder.filter(isContent)) {
      const live = namesakeOf(node);
      if (live && live !== target) moveElement(this.#kernel, live, target, side);
      if (live) this.#update([[live, node as Element]], manner, [live]);
      else this.#add(target, side, [node]);
    }
  }

  remove(target: Element): void {
    this.#holdComponents(target, [target]);
    this.#edited.push(parentElementOf(target) ?? target);
    removeElement(this.#kernel, target);
  }

  copyAttribute(target: Element, source: Element, name: string): void {
    this.#holdComponents(target, []);
    this.#edited.push(target);
    writeAttribute(this.#kernel, target, source, name);
  }

  /** White space around a replacement would pile up, message after message. */
  #insertBeside(target: Element, side: Side, nodes: Node[]): void {
    if (nodes.some(isContent)) this.insert(target, side, nodes);
  }

  #add(target: Element, side: Side, nodes: Node[]): void {
    const elements = nodes.filter(isElement);
    this.#holdComponents(target, elements);
    this.#note(elements);
    insertNodes(this.#kernel, target, side, nodes);
    for (const element of elements) {
      if (element.ownerDocument === document) this.#roots.add(element);
    }
  }

  /** The `whole` elements are sent as such, so news shows them again where a script has hidden them. */
  #update(pairs: Pair[], { isNews, overwrite }: Manner = {}, whole: Element[] = []): void {
    const { hooks, shown, live } = this.#kernel;
    const allowed = pairs.filter(([old, next]) => hooks.emit('render', { page: shown.page, old, new: next }));
    const roots = allowed.map(([root]) => root);
    for (const [root, next] of allowed) {
      this.#holdComponents(root, [root, next]);
      this.#note([next]);
    }
    if (overwrite) claimElements(this.#kernel, roots);
    if (isNews && roots.length) {
      const willRun = (script: Element): boolean => live.scripts.isDue(script, document.baseURI);
      forgetLastNews(this.#kernel, roots, { wasNews: () => 'added', willRun }, whole);
    }
    for (const root of updateElements(this.#kernel, allowed, { request: this.#request })) this.#roots.add(root);
  }

  #note(incoming: Element[]): void {
    for (const script of scriptsIn(incoming, true)) this.#scripts.push(script);
    for (const root of incoming) {
      for (const media of within<HTMLMediaElement>(root, MEDIA)) this.#media.push(media);
      this.#hasForms ||= within(root, '[form]').length > 0;
    }
  }

  /** Telling the components takes a pass over all of them, so it is done only where a change concerns one. */
  #holdComponents(target: Element, changing: Element[]): void {
    if (this.#holdsComponents) return;
    const selector = this.#kernel.directives.selector('component');
    const isInside = matches(target, `${selector},${selector} *`);
    const components = serviceOf(this.#kernel, 'components');
    const hasComponent = changing.some((element) => within(element, selector).length);
    this.#holdsComponents = isInside || hasComponent || !!components?.isBoundIn(target);
    if (this.#holdsComponents) components?.beforePatch(this.#answer?.visit);
  }

  async #runScripts(): Promise<void> {
    const { live, hooks, log, shown } = this.#kernel;
    const vetted = serviceOf(this.#kernel, 'csp')?.vet(this.#scripts, this.#answer?.reply.headers);
    await live.scripts.run(vetted?.scripts ?? this.#scripts, {
      signal: shown.signal,
      nonce: vetted?.nonce ?? '',
      allows: (node) =>
        live.scripts.isDue(node, document.baseURI) && hooks.emit('resource', { page: shown.page, node }),
      replaced: (script, copy) => live.head.replaced(script, copy),
      needsFullLoad(problem): boolean {
        log.warn(problem);
        return false;
      },
    });
  }
}

/** Focus follows an id, as from `<button id="follow">` to `<a id="follow">`. */
function passFocus(removed: Element): void {
  if (document.activeElement === document.body) document.getElementById(idOf(removed))?.focus({ preventScroll: true });
}
