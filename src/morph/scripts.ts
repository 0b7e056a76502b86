import type { Config } from '../shared/config';
import type { Directives } from '../shared/directives';
import { deepWithin, precedes } from '../shared/dom';
import { atMost, settled } from '../shared/timing';
import type { Parser } from './parse';
import { addressOf, evaluation, isEvaluated } from './resources';

export interface RunRules {
  /** Aborts when the page is left. */
  signal: AbortSignal;
  /** The nonce that the live page accepts. */
  nonce: string;
  /** Asked about each script just before it runs. */
  allows(script: HTMLScriptElement): boolean;
  /** Called as a running copy takes the place of each script. */
  replaced(script: Element, copy: Element): void;
  /** Called for a script that only works on a full load. Returns whether one is now under way. */
  needsFullLoad(problem: string): boolean;
}

const CLASSIC = /^((text|application)\/(x-)?(java|ecma|j|live)script[\d.]*)?$/;
const REDECLARED = /already been declared|redeclaration|duplicate variable/i;

const typeOf = (script: Element): string => (script.getAttribute('type') ?? '').trim().toLowerCase();
const isModule = (script: Element): boolean => typeOf(script) === 'module';
const keyOf = (script: Element, base: string): string => addressOf(script, base) ?? script.textContent;
const isExternal = (script: Element): boolean => addressOf(script, location.href) !== undefined;

/** The scripts in the roots that a browser would run, in document order. Data blocks are left out. */
export function scriptsIn(roots: Element[], hasShadowRoots?: boolean): HTMLScriptElement[] {
  // Roots may overlap, and come in any order.
  const inOrder = [...roots].sort((a, b) => (precedes(b, a) ? 1 : -1));
  return [...new Set(inOrder.flatMap((root) => deepWithin<HTMLScriptElement>(root, 'script', hasShadowRoots)))].filter(
    (script) => isModule(script) || (CLASSIC.test(typeOf(script)) && !script.noModule),
  );
}

export function nameOf(script: Element): string {
  return `the script "${script.getAttribute('src') ?? script.textContent.trim().slice(0, 60)}"`;
}

/** Knows which scripts have run, and runs the new ones in the order that a full load would. */
export class Scripts {
  readonly #config: Config;
  readonly #directives: Directives;
  readonly #parser: Parser;
  readonly #ran = new Set<string>();

  constructor(config: Config, directives: Directives, parser: Parser) {
    this.#config = config;
    this.#directives = directives;
    this.#parser = parser;
    for (const script of scriptsIn([document.documentElement])) this.#note(script);
  }

  isDue(script: Element, base: string): boolean {
    const hasRun = this.#runsOnce(script) && this.#ran.has(keyOf(script, base));
    return !hasRun && isEvaluated(script, this.#config.eval, this.#directives);
  }

  /** Runs those of the scripts that the morph put into the page. */
  async run(scripts: HTMLScriptElement[], { signal, nonce, allows, replaced, needsFullLoad }: RunRules): Promise<void> {
    const isDeferred = (script: HTMLScriptElement): boolean =>
      !script.hasAttribute('async') && (isModule(script) || (script.defer && isExternal(script)));
    const ordered = [...scripts.filter((script) => !isDeferred(script)), ...scripts.filter(isDeferred)];
    const loading: Promise<unknown>[] = [];
    const wait = (): Promise<unknown> =>
      atMost(this.#config.timeout || Infinity, signal, Promise.all(loading.splice(0)));
    let latest: HTMLScriptElement | undefined;
    let isLeaving = false;
    const giveUp = (problem: string): void => {
      isLeaving ||= needsFullLoad(`${nameOf(document.currentScript ?? latest!)} ${problem}`);
    };

    const stopWatching = watchScripts(giveUp);
    try {
      for (const script of ordered) {
        // External scripts download side by side and queue up by themselves. An inline one must wait for them.
        if (loading.length && (!isExternal(script) || script.hasAttribute('async'))) await wait();
        if (signal.aborted || isLeaving) return;
        if (script.ownerDocument !== document || !script.isConnected || !allows(script)) continue;
        latest = this.#parser.runnable(script);
        if (script.hasAttribute('nonce')) latest.setAttribute('nonce', nonce);
        if (!script.hasAttribute('async')) {
          latest.async = false;
          if (isExternal(script)) loading.push(settled(latest));
        }
        this.#note(latest);
        replaced(script, latest);
        script.replaceWith(latest);
        if (isDeferred(script) && !isExternal(script)) loading.push(this.#afterModules(nonce));
      }
      await wait();
    } finally {
      stopWatching();
    }
  }

  #runsOnce(script: Element): boolean {
    return (evaluation(script, this.#directives) ?? (isExternal(script) && 'once')) === 'once';
  }

  #note(script: Element): void {
    if (!this.#runsOnce(script)) return;
    const key = keyOf(script, document.baseURI);
    this.#ran.add(key);
    // One that failed to load is tried again on the next page that has it.
    script.addEventListener('error', () => this.#ran.delete(key));
  }

  /** An inline module has no `load` event, so another one queued behind it reports back. */
  #afterModules(nonce: string): Promise<unknown> {
    const source = this.#parser.fragment('<script type="module">dispatchEvent(new Event("spx:module"))</script>');
    const marker = Object.assign(this.#parser.runnable(source.firstElementChild!), { nonce, async: false });
    const reported = new Promise((resolve) => {
      addEventListener('spx:module', resolve, { once: true });
      marker.addEventListener('securitypolicyviolation', resolve);
    });
    document.head.append(marker);
    return reported.then(() => marker.remove());
  }
}

/** Reports what a script can only do on a full load. Returns a function that stops. */
function watchScripts(giveUp: (problem: string) => void): () => void {
  const onError = (event: ErrorEvent): void => {
    if (!(event.error instanceof SyntaxError) || !REDECLARED.test(event.message)) return;
    event.preventDefault();
    giveUp('declares a top-level name again. Wrap it in { } or mark it spx-eval="false"');
  };
  // After the load a real write would wipe the page or be dropped unseen, and no event tells of either.
  // So the methods are shadowed, on the document alone and only while a visit's scripts run.
  const shadowed = (['write', 'writeln'] as const).filter((name) => !Object.hasOwn(document, name));
  for (const name of shadowed) document[name] = (): void => giveUp('calls document.write. Use append() instead');
  addEventListener('error', onError);
  return () => {
    removeEventListener('error', onError);
    for (const name of shadowed) Reflect.deleteProperty(document, name);
  };
}
