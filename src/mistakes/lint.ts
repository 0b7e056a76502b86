import type { DirectiveReader } from '../shared/directives';
import { all } from '../shared/dom';
import type { Log } from '../shared/log';
import { MarkupRules } from './rules';

/** Finds the name in a warning that no longer holds once its class is registered. */
export const MISSING_CLASS = /(?:has no class for|no component is called) "(.+?)"/;

interface Site {
  directives: DirectiveReader;
  log: Pick<Log, 'warn'>;
}

/** Warns of each directive at or under `root` that is unknown or malformed. `custom` names the site's own. */
export function lint(root: Element, { directives, log }: Site, custom: string[]): void {
  const rules = new MarkupRules(directives.prefix, custom);
  for (const element of [root, ...all(root, '*')]) {
    const mistakes = rules.check(attributesOf(element));
    if (!mistakes.length || directives.ignores(element)) continue;
    for (const { message } of mistakes) log.warn(message, element);
  }
}

/** Through the prototype, as a form's fields shadow its members. */
export function attributesOf(element: Element): Map<string, string> {
  const attributes = Reflect.get(Element.prototype, 'attributes', element) as NamedNodeMap;
  return new Map([...attributes].map(({ name, value }) => [name, value]));
}
