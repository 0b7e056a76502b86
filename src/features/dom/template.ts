import { parseFragment } from '../../morph/trust';
import type { TrustedPolicy } from '../../shared/config';
import { all } from '../../shared/dom';

// Private-use characters mark where each value goes, so no value ever meets the HTML parser.
const SLOT = /(?:<!--)?\ue000(\d+)\ue001(?:-->)?/g;
const INSIDE_TAG = /<[a-z](?:"[^"]*"|'[^']*'|[^>"'])*(?:"[^"]*|'[^']*)?$/i;

/** Hands out the values for the slot with this number. */
type ValuesAt = (index: string) => unknown[];

/** Builds elements from a tagged template. Interpolated text stays text; nodes are inserted. */
export function buildElements(
  policy: TrustedPolicy,
  strings: TemplateStringsArray,
  values: unknown[],
): Element | Element[] {
  if (!strings.raw) throw new TypeError('spx: dom is a template tag: spx.dom`<p>${text}</p>`');
  const unused = new Set(values.keys());
  const valuesAt: ValuesAt = (index) => {
    unused.delete(Number(index));
    return [values[Number(index)] ?? ''].flat(Infinity);
  };

  const inert = parseFragment(joinWithSlots(strings), policy);
  fillTextSlots(inert, valuesAt);
  const content = document.importNode(inert, true);
  fillNodeSlots(content, valuesAt);

  if (unused.size) throw new TypeError('spx: dom takes no value as a name, in a script, a handler or a <template>');
  const [first, ...others] = content.children;
  return first && !others.length ? first : [...content.children];
}

/** Between tags a slot is a comment, as text would be moved out of a table. */
function joinWithSlots(strings: TemplateStringsArray): string {
  return strings.reduce((before, text, i) => {
    const slot = `\ue000${i - 1}\ue001`;
    return before + (INSIDE_TAG.test(before) ? slot : `<!--${slot}-->`) + text;
  });
}

/** Fills the slots in attributes and in elements that hold only text. Those in code stay empty. */
function fillTextSlots(root: DocumentFragment, valuesAt: ValuesAt): void {
  const fill = (text: string): string => text.replace(SLOT, (_, index: string) => valuesAt(index).join(' '));
  for (const element of all(root, ':not(script)')) {
    for (const attribute of element.attributes) {
      const isCode = attribute.name.startsWith('on') || attribute.name.startsWith('srcdoc');
      if (attribute.value.match(SLOT) && !isCode) attribute.value = fill(attribute.value);
    }
    // In SVG these hold markup, so their slots are comments.
    const holdsText = element instanceof HTMLElement && element.matches('textarea,style,title');
    if (holdsText) element.textContent = fill(element.textContent);
  }
}

function fillNodeSlots(root: DocumentFragment, valuesAt: ValuesAt): void {
  const walker = document.createTreeWalker(root, NodeFilter.SHOW_COMMENT);
  const comments: Comment[] = [];
  while (walker.nextNode()) comments.push(walker.currentNode as Comment);
  for (const comment of comments) {
    const [, index] = comment.data.split(SLOT);
    if (index && !comment.parentElement?.closest('script'))
      comment.replaceWith(...(valuesAt(index) as (Node | string)[]));
  }
}
