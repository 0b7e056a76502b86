import type { Session, VisitOptions } from '../index';
import { all, idOf } from '../shared/dom';
import type { Announce } from './changes';
import type { Mapping } from './types';

/** The options for an update that applies these mappings. */
export type Mapper = (mappings: Mapping[]) => VisitOptions;

/** An id wins over a tag of that name. */
const selectorIn = (root: Document, name: string): string => (root.getElementById(name) ? `#${name}` : name);
const isMoved = ({ from, to = from }: Mapping): boolean => from !== to;
export const targetOf = ({ from, to = from }: Mapping): string => selectorIn(document, to);

/** An action is a hydrate, so it has the core's request, morph and errors. This bends it to the mappings. */
export function createMapper(session: Session, announce: Announce): Mapper {
  /** A visit's `data` object tells ours from others. */
  const mappingsOf = new WeakMap<object, Mapping[]>();
  const commits = new WeakMap<object, () => void>();

  session.use('load', (visit, next) => {
    const { page } = visit;
    const mappings = mappingsOf.get(visit.options.data!);
    if (!mappings) return next();
    // A server may cut its reply down to the fragments, and those name only the targets.
    if (mappings.some(isMoved)) page.fragments.push('body');

    visit.edit = (_, reply): void => {
      const found = mappings.map(({ from }) => all(reply, selectorIn(reply, from)));
      if (!found.flat().length) throw new Error(`the reply has no "${mappings[0]!.from}"`);
      const moves = mappings.flatMap((mapping, m) =>
        all(document, targetOf(mapping)).flatMap((target, i) => {
          const source = sourceFor(mapping, reply, found[m]![i]);
          return source ? [[mapping, target, source] as const] : [];
        }),
      );
      const morphs = moves.filter(([{ mode = 'replace', attribute }]) => mode === 'replace' && !attribute);
      for (const [mapping, target, source] of morphs) {
        if (isMoved(mapping)) reply.body.prepend(counterpart(session, target, source));
      }
      commits.set(visit, () => {
        page.fragments = morphs.map(([mapping]) => targetOf(mapping));
        for (const move of moves) if (!morphs.includes(move) && announce(page, move[1], move[2])) apply(...move);
      });
    };
    return next();
  });

  session.use('commit', (visit, next) => {
    if (!visit.signal.aborted) commits.get(visit)?.();
    return next();
  });

  return (mappings) => {
    const data = {};
    mappingsOf.set(data, mappings);
    return { hydrate: mappings.map(targetOf), data, cache: false };
  };
}

/** The element that a mapping takes from, given the one that the reply has. */
function sourceFor(mapping: Mapping, reply: Document, found?: Element): Element | undefined {
  const { attribute, mode = 'replace' } = mapping;
  // A missing element has no such attribute either.
  if (!found) return attribute && attribute !== '*' ? reply.createElement('p') : undefined;
  // Adding uses the children up, and another mapping may want them. Only scripts within the reply are run.
  const isUsedUp = mode !== 'replace' && isMoved(mapping);
  return isUsedUp ? reply.body.appendChild(found.cloneNode(true) as Element) : found;
}

/** An element that the morph pairs with the target by its id, and that has the source's content. */
function counterpart({ directives }: Session, target: Element, source: Element): Element {
  if (!idOf(target)) throw new Error('the target of "->" needs an id');
  const element = source.ownerDocument.importNode(target);
  element.setAttribute(directives.name('morph'), 'children');
  element.append(...source.cloneNode(true).childNodes);
  return element;
}

function apply(mapping: Mapping, target: Element, source: Element): void {
  const { mode, attribute, as } = mapping;
  if (!attribute) return target[mode as 'append' | 'prepend'](...source.childNodes);
  // An element takes after its own new version entirely, but keeps its attributes beside those of another.
  const every = (isMoved(mapping) ? [source] : [source, target]).flatMap((each) => each.getAttributeNames());
  for (const name of attribute === '*' ? every.filter((each) => each !== 'id') : [attribute]) {
    const node = source.getAttributeNode(name);
    if (!node) target.removeAttribute(as ?? name);
    else if (as) target.setAttribute(as, node.value);
    // Older browsers refuse to set a name such as `spx@click`.
    else target.setAttributeNode(node.cloneNode() as Attr);
  }
}
