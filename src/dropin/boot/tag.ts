import { isDeferred, nameOf, scriptsIn } from '../../morph/scripts';
import { precedes } from '../../shared/dom';
import { parseLooseJson } from '../../shared/loose-json';
import { fileOf, framesOf } from './stack';

export const OPTIONS = 'data-options';
const RUNS_ONCE = '[spx-eval=false i]';

/** The `<script>` that loaded the drop-in. */
export class Tag {
  readonly element: HTMLScriptElement;
  readonly address: string;

  constructor() {
    const file = fileOf(framesOf(new Error()).at(-1));
    const element = document.currentScript ?? [...document.scripts].find((script) => script.src === file);
    if (!(element instanceof HTMLScriptElement) || !element.src) {
      throw new Error('spx: the drop-in needs a <script src> of its own, first in the head');
    }
    this.element = element;
    this.address = element.src;
  }

  get options(): unknown {
    const text = this.element.getAttribute(OPTIONS)?.trim() ?? '';
    try {
      return parseLooseJson(text.startsWith('{') ? text : `{${text}}`);
    } catch (cause) {
      throw new TypeError(`spx: ${OPTIONS} ${(cause as Error).message}`, { cause });
    }
  }

  /** Names a script that may have run before us, so that nothing has watched it. */
  unwatched(): string | undefined {
    const { element } = this;
    const isLate = isDeferred(element) || element.async;
    const ranFirst = (script: HTMLScriptElement): boolean =>
      isDeferred(script) ? isLate && precedes(script, element) : isLate || precedes(script, element);
    const isPages = (script: HTMLScriptElement): boolean => script !== element && !script.src.includes('-extension:');
    const found = scriptsIn([document.documentElement]).find(
      (each) => isPages(each) && ranFirst(each) && !each.matches(RUNS_ONCE),
    );
    return found && nameOf(found);
  }
}
