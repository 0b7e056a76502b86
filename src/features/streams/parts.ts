// A message, read into the parts that are applied one by one.
import { all, idOf, within } from '../../shared/dom';
import type { Editor } from '../contract';

const ACTION_TAGS = 'spx-stream,turbo-stream';
const TEMPLATE = /<template(\s[^<>]*)?>/gi;

/** `<spx-stream action="append" target="notes">`. */
export interface ActionPart {
  name: string;
  element: Element;
  /** Its content as it is parsed inside an `<svg>`. */
  shapes(): Node[];
}

/** A run of elements that update those with their ids. */
export interface PlainPart {
  name?: undefined;
  elements: Element[];
}

export type Part = ActionPart | PlainPart;

export function readParts(html: string, editor: Editor): Part[] {
  const parts: Part[] = [];
  let drawn: Element[] | undefined;
  let count = 0;
  // Shapes are parsed as such only inside a drawing, so for them the message is read again.
  const shapesOf = (index: number): Node[] => {
    drawn ??= editor.parse(html.replace(TEMPLATE, '$&<svg>')).flatMap((each) => within(each, ACTION_TAGS));
    const [drawing, ...rest] = contentOf(drawn[index] as Element);
    return [...(drawing?.childNodes ?? []), ...rest];
  };
  for (const top of editor.parse(html)) {
    // A layout may wrap the actions, and one that is closed by `/>` holds all that follow.
    const actions = within(top, ACTION_TAGS);
    const last = parts.at(-1);
    for (const element of actions) {
      const index = count++;
      const name = element.getAttribute('action')?.trim().toLowerCase() ?? '';
      parts.push({ name, element, shapes: () => shapesOf(index) });
    }
    if (actions.length) continue;
    if (last && last.name === undefined) last.elements.push(top);
    else parts.push({ elements: [top] });
  }
  return parts;
}

export function namesTargets(action: Element): boolean {
  return action.hasAttribute('target') || action.hasAttribute('targets');
}

/** The elements of the page that an action names. It throws where there are none. */
export function targetsOf(action: Element): Element[] {
  const id = action.getAttribute('target')?.trim();
  const selector = action.getAttribute('targets')?.trim();
  if (id) {
    const target = elementById(id);
    if (!target) throw new Error(`the page has no target "${id}"`);
    return [target];
  }
  if (!selector) throw new SyntaxError('an action names no target');
  const targets = all(document, selector);
  if (!targets.length) throw new Error(`the page has no targets "${selector}"`);
  return targets;
}

/** What the page must have for the part to be applied. `null` stands for what it lacks, or may yet get more of. */
export function neededBy(part: Part): (Element | null)[] {
  if (part.name === undefined) return part.elements.map((element) => elementById(idOf(element)));
  return namesTargets(part.element) ? [elementById(part.element.getAttribute('target')?.trim() ?? '')] : [];
}

export function contentOf(action: Element): Node[] {
  const template = action.querySelector<HTMLTemplateElement>(':scope>template');
  if (!template && action.innerHTML.trim()) throw new SyntaxError('the content of an action must be in a <template>');
  // Passing through the inert document keeps a script from running by itself as it enters the page.
  action.replaceChildren(template?.content ?? '');
  return template ? [...action.childNodes] : [];
}

function elementById(id: string): Element | null {
  return document.getElementById(id) ?? document.getElementById(id.replace(/^#/, ''));
}
