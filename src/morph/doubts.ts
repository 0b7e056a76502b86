// Without the first page's own HTML, what scripts added can be told only by where they put it: mostly at the end.
import { all, matches } from '../shared/dom';
import { STYLES } from './resources';

/** The styles in the head that a script may have put there. */
export function stylesInDoubt(): Element[] {
  const { head } = document;
  const atEnd = runFrom(head.lastChild, 'previousSibling');
  const atStart = runFrom(head.firstChild, 'nextSibling');
  // A script that runs while the head is parsed appends right behind itself.
  const behindScripts = all<HTMLScriptElement>(head, 'script:not([defer],[async],[type=module i],[type*=json i])')
    .filter((script) => script.src || /style/i.test(script.text))
    .flatMap((script) => runFrom(script.nextSibling, 'nextSibling'));
  // No server puts styles before `<meta charset>`.
  const prepended = head.querySelector('meta[charset]') ? atStart : [];
  const late = all<HTMLLinkElement>(head, 'link:not([media],[rel~=alternate i],[disabled],[onload])').filter(
    (link) => blockingOf(link) === 'non-blocking',
  );
  return [...atEnd, ...prepended, ...behindScripts, ...late].filter((element) => element.matches(STYLES));
}

/** The last children of the body that a script has appended: `<script src="app.js"></script><div id="toasts">`. */
export function appendedTo(body: Element): Element[] {
  const run: Element[] = [];
  let node = body.lastChild;
  for (; node instanceof Element && !isParsedScript(node); node = node.previousSibling) run.push(node);
  // In HTML without white space, the run may hold the whole page.
  const before = node instanceof Text && !node.data.trim() ? node.previousElementSibling : node;
  const followsScript = before instanceof Element && isParsedScript(before) && !!before.previousElementSibling;
  const end = run.findIndex(
    (each) => matches(each, 'main,:has(main,h1)') || !(followsScript || getComputedStyle(each).position === 'fixed'),
  );
  return end < 0 ? run : run.slice(0, end);
}

/** Takes out of `was`, a copy of `<html>` or `<body>`, the attributes and classes that a script may have added. */
export function dropDoubts(was: Element, next: Element): void {
  const code = all(document, 'script').map((script) => script.textContent);
  const isInCode = (name: string): boolean =>
    code.some((text) => text.includes('classList') && [`'${name}'`, `"${name}"`].some((each) => text.includes(each)));
  const added = [...next.classList].filter((name) => !was.classList.contains(name));
  const last = afterShared([...was.classList], [...next.classList]);
  // In `<body class="home js">` before `<body class="about">`, the server's `about` takes the place of its `home`.
  was.classList.remove(...last.filter(isInCode), ...last.filter((name) => !isInCode(name)).slice(added.length));
  for (const name of afterShared(was.getAttributeNames(), next.getAttributeNames())) {
    if (!['class', 'id', 'lang', 'dir'].includes(name)) was.removeAttribute(name);
  }
}

/** What a script adds comes after all of the server's, and so after any name that the next page has too. */
function afterShared(names: string[], others: string[]): string[] {
  return names.filter((_, i) => !names.slice(i).some((name) => others.includes(name)));
}

/** The elements from this node on, up to white space or anything else that only the parser leaves. */
function runFrom(first: Node | null, side: 'previousSibling' | 'nextSibling'): Element[] {
  const run: Element[] = [];
  for (let node = first; node instanceof Element && !isParsed(node); node = node[side]) run.push(node);
  return run;
}

function isParsed(element: Element): boolean {
  return element.matches('title,base,meta[charset]') || isParsedScript(element) || blockingOf(element) === 'blocking';
}

/** A script that a script has made is `async` unless told otherwise. */
function isParsedScript(element: Element): boolean {
  return element instanceof HTMLScriptElement && !element.async;
}

/** Only a stylesheet in the server's HTML holds up the first paint. Not every browser tells. */
function blockingOf(element: Element): string | undefined {
  if (!(element instanceof HTMLLinkElement)) return undefined;
  const [timing] = performance.getEntriesByName(element.href) as { renderBlockingStatus?: string }[];
  return timing?.renderBlockingStatus;
}
