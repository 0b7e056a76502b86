import type { Kernel, VisitOptions } from '../../session';
import { all, idOf } from '../../shared/dom';
import { serviceOf, type Editor } from '../contract';
import type { BeforeChange } from './changes';
import type { Mapping } from './types';

/** The options for an update that applies these mappings. */
export type Mapper = (mappings: Mapping[]) => VisitOptions;

/** A mapping, with one element of the page and the element of the reply that it takes from. */
interface Change {
  mapping: Mapping;
  target: Element;
  source: Element;
}

/** The selector of what a mapping changes in the page. */
export function targetOf({ from, to = from }: Mapping): string {
  return selectorIn(document, to);
}

/** An action is a hydrate, so it has the kernel's request, morph and errors. This bends it to the mappings. */
export function createMapper(kernel: Kernel, beforeChange: BeforeChange): Mapper {
  /** A visit's `data` object tells ours from others. */
  const mappingsByData = new WeakMap<object, Mapping[]>();
  const changesByVisit = new WeakMap<object, Change[]>();

  kernel.use('load', (visit, next) => {
    const { data } = visit.options;
    const mappings = data && mappingsByData.get(data);
    if (!mappings) return next();
    // A server may cut its reply down to the fragments, and those name only the targets.
    if (mappings.some(isMoved)) visit.page.fragments.push('body');

    visit.edit = (_, reply): void => {
      const sources = mappings.map(({ from }) => selectorIn(reply, from));
      if (!reply.querySelector(sources.join())) {
        if (!visit.isUnsafe) throw new Error(`the reply has no "${mappings[0]?.from}"`);
        // The reply to a POST that lacks its fragments is shown as a page: an error, or the sign-in form.
        visit.page.fragments = sources;
        return;
      }
      const changes = findChanges(mappings, reply);
      for (const { mapping, target, source } of changes.filter(isMorph)) {
        if (isMoved(mapping)) reply.body.prepend(counterpart(kernel, target, source));
      }
      changesByVisit.set(visit, changes);
    };
    return next();
  });

  // The visit makes the morphs, and the editor the other changes.
  kernel.tap('beforeMorph', (visit) => {
    const morphs = changesByVisit.get(visit)?.filter(isMorph);
    if (morphs) visit.page.fragments = morphs.map(({ mapping }) => targetOf(mapping));
  });
  kernel.tap('afterMorph', (visit, { incoming }) => {
    const others = changesByVisit.get(visit)?.filter((change) => !isMorph(change)) ?? [];
    const allowed = others.filter(({ target, source }) => beforeChange(visit.page, target, source));
    if (!allowed.length || !incoming) return;
    const work = (editor: Editor): void => allowed.forEach((change) => apply(editor, change));
    void serviceOf(kernel, 'update')?.edit(work, { visit, reply: incoming.reply });
  });

  return (mappings) => {
    const data = {};
    mappingsByData.set(data, mappings);
    return { hydrate: mappings.map(targetOf), data, cache: false };
  };
}

/** An id wins over a tag of that name. */
function selectorIn(root: Document, name: string): string {
  return root.getElementById(name) ? `#${name}` : name;
}

function isMoved({ from, to = from }: Mapping): boolean {
  return from !== to;
}

/** Whether the visit's own morph makes the change. */
function isMorph({ mapping: { mode = 'replace', attribute } }: Change): boolean {
  return mode === 'replace' && !attribute;
}

function findChanges(mappings: Mapping[], reply: Document): Change[] {
  // All are looked up first, as `sourceFor` adds copies to the reply.
  const lookups = mappings.map((mapping) => ({ mapping, found: all(reply, selectorIn(reply, mapping.from)) }));
  return lookups.flatMap(({ mapping, found }) =>
    all(document, targetOf(mapping)).flatMap((target, index) => {
      const source = sourceFor(mapping, reply, found[index]);
      return source ? [{ mapping, target, source }] : [];
    }),
  );
}

/** The element that a mapping takes from, given the one that the reply has. */
function sourceFor(mapping: Mapping, reply: Document, found?: Element): Element | undefined {
  const { attribute, mode = 'replace' } = mapping;
  // A missing element has no such attribute either.
  if (!found) return attribute && attribute !== '*' ? reply.createElement('p') : undefined;
  if (mode === 'replace' || !isMoved(mapping)) return found;
  // Adding uses the children up, and another mapping may want them. Only scripts within the reply are run.
  const copy = found.cloneNode(true) as Element;
  reply.body.append(copy);
  return copy;
}

/** An element that the morph pairs with the target by its id, and that has the source's content. */
function counterpart({ directives }: Kernel, target: Element, source: Element): Element {
  if (!idOf(target)) throw new Error('the target of "->" needs an id');
  const element = source.ownerDocument.importNode(target);
  element.setAttribute(directives.name('morph'), 'children');
  element.append(...source.cloneNode(true).childNodes);
  return element;
}

function apply(editor: Editor, change: Change): void {
  const { mapping, target, source } = change;
  const { attribute, as, mode } = mapping;
  if (!attribute) return editor.insert(target, mode === 'prepend' ? mode : 'append', [...source.childNodes]);
  if (as) return editor.copyAttribute(target, renamed(source, attribute, as), as);
  for (const name of attribute === '*' ? allAttributes(change) : [attribute])
    editor.copyAttribute(target, source, name);
}

function allAttributes({ mapping, target, source }: Change): string[] {
  const names = source.getAttributeNames();
  // An element takes after its own new version entirely, but keeps its attributes beside those of another.
  if (!isMoved(mapping)) names.push(...target.getAttributeNames());
  return names.filter((name) => name !== 'id');
}

/** An element that has the source's attribute under another name. */
function renamed(source: Element, name: string, as: string): Element {
  const element = source.ownerDocument.createElement('p');
  const value = source.getAttribute(name);
  if (value !== null) element.setAttribute(as, value);
  return element;
}
