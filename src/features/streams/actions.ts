import { parentOf } from '../../shared/dom';
import type { Editor, Manner } from '../contract';
import type { CustomAction } from './options';
import { contentOf, namesTargets, targetsOf, type ActionPart } from './parts';

const INSERTIONS = ['append', 'prepend', 'before', 'after'] as const;

type Change = (target: Element, nodes: Node[]) => void;

/** Does one of the actions that change elements. */
export function changeTargets({ name, element, shapes }: ActionPart, editor: Editor): void {
  const change = changeNamed(name, editor, { isNews: true, overwrite: element.hasAttribute('overwrite') });
  const targets = targetsOf(element);
  const isInside = ['append', 'prepend', 'update'].includes(name);
  const isDrawn = targets.every((target) => holdsShapes(isInside ? target : parentOf(target)));
  const content = (): Node[] => (isDrawn ? shapes() : contentOf(element));
  const nodes = name === 'remove' ? [] : content();
  for (const target of targets) {
    // One target may have been in another.
    if (!target.isConnected) continue;
    change(target, target === targets.at(-1) ? nodes : nodes.map((node) => node.cloneNode(true)));
  }
}

export function callCustom(action: CustomAction, element: Element): void {
  const targets = namesTargets(element) ? targetsOf(element) : [];
  const template = element.querySelector<HTMLTemplateElement>(':scope>template');
  action({ element, targets, content: template?.content ?? new DocumentFragment() });
}

function changeNamed(name: string, editor: Editor, manner: Manner): Change {
  const side = INSERTIONS.find((each) => each === name);
  if (side) return (target, nodes) => editor.insert(target, side, nodes, manner);
  if (name === 'replace' || name === 'update') return (target, nodes) => editor[name](target, nodes, manner);
  if (name === 'remove') return (target) => editor.remove(target);
  throw new SyntaxError(`there is no action "${name}"`);
}

function holdsShapes(parent: Node | null): boolean {
  return parent instanceof SVGElement && !parent.matches('foreignObject,desc,title');
}
