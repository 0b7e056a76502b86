// Every way to put the server's HTML into the current page. Each keeps the server's copy in step.
import { all, idOf, isElement, matches, parentOf, remove } from '../../shared/dom';
import { childrenOf, gather, keepingFocus, muteAutofocus, place } from '../arrange';
import { copyAttribute } from '../attributes';
import type { Base } from '../base';
import type { Engine } from '../engine';
import { isEdited, readFields, writeFields } from '../fields';
import type { Pair } from '../fragments';
import { choicesAround } from './input';
import { LastNews, type NewsRules } from './news';
import { outermost, removeCopies } from './removal';
import { ServerCopy } from './server-copy';
import { Slots } from './slots';
import { playerOf, Updater, type Tools, type UpdateOptions } from './updater';

export { noteRequest, type Request } from './input';
export type { UpdateOptions };

/** The kernel is one. */
export interface Host extends Tools {
  live: { base: Base };
  engines: Engine[];
}

/** Inside the target, at its end or start, or beside it. */
export type Side = 'append' | 'prepend' | 'before' | 'after';

/**
 * Updates each element of the page from the server's element beside it, which is used up.
 * Returns the elements as they now stand in the page.
 */
export function updateElements(host: Host, pairs: Pair[], options: UpdateOptions = {}): Element[] {
  const [engine] = host.engines;
  if (engine) return updateWith(engine, host, pairs, options);
  return write(host, (serverCopy) => new Updater(pairs, serverCopy, host, options).run());
}

/** A plugin's engine knows nothing of the server's copy, so that is replaced whole. */
function updateWith(engine: Engine, host: Host, pairs: Pair[], { spared }: UpdateOptions): Element[] {
  const { directives, parser, live } = host;
  const isForeign = (node: Node): boolean => live.base.isForeign(node);
  return write(host, (serverCopy) => {
    const copies = pairs.map(([root, next]) => {
      const copy = next.cloneNode(true) as Element;
      serverCopy.copyOf(root).replaceWith(copy);
      return copy;
    });
    const roots = engine(pairs, { directives, parser, spared, isForeign, inPlace: true, startsAfresh: () => false });
    roots.forEach((root, i) => serverCopy.guess(root, copies[i] as Element));
    return roots;
  });
}

/** As `updateElements`, but what scripts did to the elements is undone. The server's copy is left to the caller. */
export function overwriteElements(tools: Tools, pairs: Pair[]): Element[] {
  const serverCopy = new ServerCopy(document.implementation.createHTMLDocument());
  return new Updater(pairs, serverCopy, tools).run();
}

/** Moves the server's nodes into the page. One whose id is already among its new siblings updates that element. */
export function insertNodes(host: Host, target: Element, side: Side, nodes: Node[]): void {
  const isInside = side === 'append' || side === 'prepend';
  const parent = isInside ? target : parentOf(target);
  const pairs = nodes.filter(isElement).flatMap((next): Pair[] => {
    // Each batch has its own link to the next one, and numbers its misnested forms anew.
    const live = matches(next, 'a,form') ? null : document.getElementById(idOf(next));
    return live && live !== parent && parent?.contains(live) ? [[live, next]] : [];
  });
  const known = new Set<Node>(pairs.map(([, next]) => next));
  const news = nodes.filter((node) => !known.has(node));
  write(host, (serverCopy) => {
    const copy = serverCopy.copyOf(target);
    const anchor = isInside ? containerOf(target, copy, serverCopy) : outermost(copy, serverCopy);
    copy[side](gather(news.map((node) => serverCopy.copy(node))));
    insert((anchor as Element | undefined) ?? target, side, news);
  });
  if (pairs.length) updateElements(host, pairs);
}

/** Moves an element among its siblings on the server's word. The `target` is their parent, or one of them. */
export function moveElement(host: Host, live: Element, target: Element, side: Side): void {
  const before = { append: null, prepend: target.firstChild, before: target, after: target.nextSibling }[side];
  write(host, (serverCopy) => {
    serverCopy.copyOf(target)[side](serverCopy.copyOf(live));
    if (before !== live) keepingFocus(() => place(parentOf(live) as Node, live, before));
  });
}

/** The element as the server last sent it, but with these children: its next version, to update it from. */
export function withChildren(host: Host, live: Element, nodes: Node[]): Element {
  const copy = ServerCopy.of(host.live.base).copyOf(live);
  const next = copy.cloneNode() as Element;
  next.append(gather(nodes));
  if (copy.shadowRoot && !next.shadowRoot) {
    next.attachShadow({ mode: 'open' }).append(...childrenOf(copy.shadowRoot).map((child) => child.cloneNode(true)));
  }
  return next;
}

/** Moves the items of another page into a list. They stay through updates that do not have them. */
export function insertExtras(host: Host, target: Element, side: Side, nodes: Node[]): void {
  write(host, (serverCopy) => {
    for (const node of nodes) serverCopy.copy(node);
    insert(target, side, nodes);
  });
}

/** Takes these children as the ones that the server last sent, so that its next version replaces them all. */
export function claimChildren(host: Host, parent: Element): void {
  write(host, (serverCopy) => {
    const copy = serverCopy.copyOf(parent);
    const { container } = new Slots(parent, childrenOf(copy), serverCopy);
    const copies = childrenOf(container).flatMap((child) => serverCopy.copiesIn(child));
    copy.replaceChildren(gather(copies));
  });
}

/** Takes the elements, as they are, for what the server last sent, so that its next version undoes all that scripts did. */
export function claimElements(host: Host, roots: Element[]): void {
  write(host, (serverCopy) => {
    const parts = roots.flatMap((root) =>
      all(serverCopy.copyOf(root), '*').flatMap((copy) => serverCopy.shown(copy) ?? []),
    );
    // What was dragged out comes back as a new element.
    for (const part of parts) if (!roots.some((root) => root.contains(part))) remove(part);
    for (const root of roots) serverCopy.copyOf(root).replaceWith(serverCopy.copy(root));
  });
}

/** Has the next update of the roots bring again what the last news brought. The `hidden` ones are shown again too. */
export function forgetLastNews(host: Host, roots: Element[], rules: NewsRules, hidden: Element[] = []): void {
  write(host, (serverCopy) => {
    const news = new LastNews(serverCopy, host, rules);
    for (const root of roots) news.forget(root);
    for (const root of hidden) news.reveal(root);
  });
}

/** Takes the element of this id, or the lack of one, as what the server last sent. */
export function claimElement(host: Host, id: string): void {
  write(host, (serverCopy) => {
    const live = document.getElementById(id);
    const old = host.live.base.document.getElementById(id);
    const copy = live && serverCopy.copyOf(live);
    if (old !== copy) old?.replaceWith(...(copy ? [copy] : []));
  });
}

/** Removes an element on the server's word. */
export function removeElement(host: Host, live: Element): void {
  const player = playerOf(live);
  write(host, (serverCopy) => removeCopies([serverCopy.copyOf(live)], serverCopy));
  player?.load();
}

/** Gives an element an attribute as the server's `source` has it, or removes it. */
export function writeAttribute(host: Host, live: Element, source: Element, name: string): void {
  write(host, (serverCopy) => {
    for (const element of [serverCopy.copyOf(live), live]) copyAttribute(element, source, name, host.parser);
  });
}

/** Does ahead of time what the first update of a page must do, as while its request is out. */
export function prepareUpdate({ live }: Host): void {
  ServerCopy.of(live.base);
}

function write<T>({ live: { base } }: Host, work: (serverCopy: ServerCopy) => T): T {
  const serverCopy = ServerCopy.of(base);
  return base.change(() => work(serverCopy));
}

/** What holds the children. One that is where the server put it saves a look at all the others. */
function containerOf(live: Element, copy: Element, serverCopy: ServerCopy): Node {
  const isInPlace = parentOf(serverCopy.get(copy.lastElementChild)) === live;
  return isInPlace ? live : new Slots(live, childrenOf(copy), serverCopy).container;
}

function insert(target: Element, side: Side, nodes: Node[]): void {
  const elements = nodes.filter(isElement);
  const chosen = readFields(choicesAround([target], elements).filter((field) => isEdited(field)));
  elements.forEach(muteAutofocus);
  target[side](gather(nodes));
  writeFields(chosen);
  elements.map(playerOf).find(Boolean)?.load();
}
