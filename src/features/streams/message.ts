import { all, within } from '../../shared/dom';
import type { Editor, Session } from '../contract';

const ACTION_TAGS = 'spx-stream,turbo-stream';
const TEMPLATE = /<template(\s[^<>]*)?>/gi;
const INSERTIONS = ['append', 'prepend', 'before', 'after'] as const;

interface Tools {
  editor: Editor;
  log: Session['log'];
  refresh(): void;
}

type Action = (target: Element, nodes: Node[]) => void;

/** Applies each action of a message, and morphs its other elements in by id. A part that fails spoils no other. */
export function applyMessage(html: string, tools: Tools): void {
  const { editor, log } = tools;
  const problems: string[] = [];
  const attempt = (work: () => void): void => {
    try {
      work();
    } catch (error) {
      problems.push((error as Error).message);
    }
  };
  const elements = editor.parse(html);
  const plain: Element[] = [];
  let drawn: Element[] | undefined;
  let count = 0;
  // Shapes are parsed as such only inside a drawing, so for them the message is read again.
  const shapesOf = (index: number): Node[] => {
    drawn ??= editor.parse(html.replace(TEMPLATE, '$&<svg>')).flatMap((each) => within(each, ACTION_TAGS));
    const [drawing, ...rest] = contentOf(drawn[index] as Element);
    return [...(drawing?.childNodes ?? []), ...rest];
  };
  const morphPlain = (): void => {
    if (plain.length) attempt(() => editor.morph(plain.splice(0)));
  };
  for (const element of elements) {
    // A layout may wrap the actions, and one that is closed by `/>` holds all that follow.
    const actions = within(element, ACTION_TAGS);
    if (actions.length) morphPlain();
    else plain.push(element);
    for (const action of actions) {
      attempt(() => perform(action, tools, () => shapesOf(count)));
      count++;
    }
  }
  morphPlain();
  if (!elements.length) log.warn(`a message holds no element: ${html.trim().slice(0, 80)}`);
  if (problems.length) log.warn(`a message was not applied in full: ${problems.slice(0, 5).join('; ')}`);
}

function perform(element: Element, { editor, refresh }: Tools, shapes: () => Node[]): void {
  const name = element.getAttribute('action')?.trim().toLowerCase() ?? '';
  if (name === 'refresh') {
    refresh();
    return;
  }
  const action = actionNamed(name, editor);
  const targets = targetsOf(element);
  const isInside = ['append', 'prepend', 'update'].includes(name);
  const isDrawn = targets.every((target) => holdsShapes(isInside ? target : target.parentNode));
  const content = (): Node[] => (isDrawn ? shapes() : contentOf(element));
  const nodes = name === 'remove' ? [] : content();
  for (const target of targets) {
    // One target may have been in another.
    if (!target.isConnected) continue;
    action(target, target === targets.at(-1) ? nodes : nodes.map((node) => node.cloneNode(true)));
  }
}

function holdsShapes(parent: Node | null): boolean {
  return parent instanceof SVGElement && !parent.matches('foreignObject,desc,title');
}

function actionNamed(name: string, editor: Editor): Action {
  const side = INSERTIONS.find((each) => each === name);
  if (side) return (target, nodes) => editor.insert(target, side, nodes);
  if (name === 'replace' || name === 'update' || name === 'remove') return (...args) => editor[name](...args);
  throw new SyntaxError(`there is no action "${name}"`);
}

function targetsOf(element: Element): Element[] {
  const id = element.getAttribute('target')?.trim();
  const selector = element.getAttribute('targets')?.trim();
  if (id) {
    const target = document.getElementById(id) ?? document.getElementById(id.replace(/^#/, ''));
    if (!target) throw new Error(`the page has no target "${id}"`);
    return [target];
  }
  if (!selector) throw new SyntaxError('an action names no target');
  const targets = all(document, selector);
  if (!targets.length) throw new Error(`the page has no targets "${selector}"`);
  return targets;
}

function contentOf(element: Element): Node[] {
  const template = element.querySelector<HTMLTemplateElement>(':scope>template');
  if (!template && element.innerHTML.trim()) throw new SyntaxError('the content of an action must be in a <template>');
  // Passing through the inert document keeps a script from running by itself as it enters the page.
  element.replaceChildren(template?.content ?? '');
  return template ? [...element.childNodes] : [];
}
