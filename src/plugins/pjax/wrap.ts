import { parentElementOf } from '../../shared/dom';

// An SVG's title is part of the content.
const TITLES = /<svg[\s>][^]*?(?:<\/svg\s*>|$)|(<title[\s>][^]*?(?:<\/title\s*>|$))/gi;

/** Puts bare content into a copy of the container and of its ancestors, which its selector and its parsing may need. */
export function wrap(html: string, container: Element): string {
  const { title, content } = splitTitle(html);
  let markup = content;
  let element: Element | null = container;
  while (element && element !== document.body && parentElementOf(element)) {
    markup = `${startTag(element)}${markup}</${element.localName}>`;
    element = parentElementOf(element);
  }
  return title + startTag(document.body) + markup;
}

/** The first `<title>`, and the markup without any. */
function splitTitle(html: string): { title: string; content: string } {
  let title = '';
  const content = html.replace(TITLES, (match, found?: string) => {
    if (!found) return match;
    title ||= found;
    return '';
  });
  return { title, content };
}

function startTag({ localName, attributes }: Element): string {
  const written = [...attributes]
    .filter(({ name }) => name !== 'aria-busy')
    .map(({ name, value }) => ` ${name}="${escapeAttribute(value)}"`);
  return `<${localName}${written.join('')}>`;
}

function escapeAttribute(value: string): string {
  return value.replaceAll('&', '&amp;').replaceAll('"', '&quot;');
}
