import type { Item } from '../protocol';
import type { ListenerLog } from './listeners';

/** Scripts are judged by what they do. A `noscript` is parsed in another way by a visit, and never shows. */
const LEFT_OUT = 'script, noscript, html > :not(head, body), link[rel*=pre i], link[rel~=dns-prefetch i]';
/** The check adds its own files to such a policy, in one run only. */
const POLICY = 'meta[http-equiv=content-security-policy i]';
const LEFT_OUT_ATTRIBUTES = /^(nonce$|spx-)/;
const ADDRESSES = ['href', 'src', 'action'];
const EXCERPT_LENGTH = 60;

const tidy = (text: string): string => text.replace(/\s+/g, ' ').trim();

/** A form's fields shadow its properties, so these are read from the prototype. */
const read = <Name extends keyof Element>(element: Node, name: Name): Element[Name] =>
  Reflect.get(Element.prototype, name, element);

function valueOf({ name, value }: Attr): string {
  if (name === 'class') return tidy(value).split(' ').sort().join(' ');
  return value && ADDRESSES.includes(name) ? (URL.parse(value, document.baseURI)?.href ?? value) : value;
}

function attributesOf(element: Element): Record<string, string> {
  const attributes = [...read(element, 'attributes')]
    .filter(({ name, value }) => !LEFT_OUT_ATTRIBUTES.test(name) && (value || !/^(class|style)$/.test(name)))
    .map((attribute) => [attribute.name, valueOf(attribute)]);
  // A stylesheet that a visit keeps has the address that it was loaded from, whatever its attribute now means.
  if (element instanceof HTMLLinkElement && element.sheet?.href) attributes.push(['href', element.sheet.href]);
  return Object.fromEntries(attributes);
}

export function snapshot(listeners: ListenerLog, ignored: string[]): Item {
  const leftOut = [LEFT_OUT, POLICY, ...ignored].join(',');
  const isWanted = (node: Node): node is Element =>
    node instanceof Element && !read(node, 'matches').call(node, leftOut);

  const itemOf = (node: Node): Item => {
    const element = node instanceof Element ? node : undefined;
    const nodes = [...read(node, 'childNodes')];
    const shadow = element && read(element, 'shadowRoot');
    const children = [...(shadow ? [shadow] : []), ...nodes.filter(isWanted)].map(itemOf);
    const text = tidy(nodes.map((child) => (child instanceof Text ? child.data : '')).join(''));
    return {
      tag: element ? read(element, 'localName') : node.nodeName.replace('#', ''),
      attributes: element ? attributesOf(element) : {},
      text,
      excerpt: tidy([text, ...children.map(({ excerpt }) => excerpt)].join(' ')).slice(0, EXCERPT_LENGTH),
      isVisible: !element || read(element, 'checkVisibility').call(element),
      listeners: listeners.of(node),
      children,
    };
  };

  const blank = { attributes: {}, text: '', excerpt: '', isVisible: true };
  return { ...blank, tag: 'window', listeners: listeners.of(window), children: [itemOf(document)] };
}
