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
const isAsync = (script: Element): boolean => script.hasAttribute('async');

export const isModule = (script: Element): boolean => typeOf(script) === 'module';
export const isExternal = (script: Element): boolean => addressOf(script, location.href) !== undefined;

/** What a script is known by from page to page: its address, or else its text. */
export const scriptKey = (script: Element, base: string): string => addressOf(script, base) ?? script.textContent;

/** Whether a full load would run the script only once the page is parsed. */
export function isDeferred(script: Element): boolean {
  return !isAsync(script) && (isModule(script) || (script.hasAttribute('defer') && isExternal(script)));
}

/** Whether the error comes of running a top-level `const`, `let` or `class` a second time. */
export function isRedeclaration({ error, message }: ErrorEvent): boolean {
  return error instanceof SyntaxError && REDECLARED.test(message);
}

/** The scripts in the roots that a browser would run, in document order. Data blocks are left out. */
export function scriptsIn(roots: Element[], hasShadowRoots?: boolean): HTMLScriptElement[] {
  // Roots may overlap, and come in any order.
  const inOrder = [...roots].sort((a, b) => (precedes(b, a) ? 1 : -1));
  const found = inOrder.flatMap((root) => deepWithin<HTMLScriptElement>(root, 'script', hasShadowRoots));
  return [...new Set(found)].filter((script) => isModule(script) || (CLASSIC.test(typeOf(script)) && !script.noModule));
}

export function nameOf(script: Element): string {
  return `the script "${script.getAttribute('src') ?? script.textContent.trim().slice(0, 60)}"`;
}

/** Knows which scripts have run, and runs the new ones in the order that a full load would. */
export class Scripts {
  readonly #config: Config;
  readonly #directives: Directives;
  readonly #parser: Parser;
  readonly #signal: AbortSignal;
  readonly #ran = new Set<string>();

  constructor(config: Config, directives: Directives, parser: Parser, signal: AbortSignal) {
    this.#config = config;
    this.#directives = directives;
    this.#parser = parser;
    this.#signal = signal;
    for (const script of scriptsIn([document.documentElement])) this.#note(script);
  }

  isDue(script: Element, base: string): boolean {
    const hasRun = this.#runsOnce(script) && this.#ran.has(scriptKey(script, base));
    return !hasRun && isEvaluated(script, this.#config.eval, this.#directives);
  }

  /** Runs those of the scripts that the morph put into the page. */
  async run(scripts: HTMLScriptElement[], rules: RunRules): Promise<void> {
    const { signal, nonce, allows, needsFullLoad } = rules;
    const loading: Promise<unknown>[] = [];
    const wait = (): Promise<unknown> =>
      atMost(this.#config.timeout || Infinity, signal, Promise.all(loading.splice(0)));
    let latest: HTMLScriptElement | undefined;
    let isLeaving = false;
    const stopWatching = watchScripts((problem) => {
      const culprit = document.currentScript ?? latest;
      isLeaving ||= needsFullLoad(`${culprit ? nameOf(culprit) : 'a script'} ${problem}`);
    });
    try {
      for (const script of [...scripts.filter((each) => !isDeferred(each)), ...scripts.filter(isDeferred)]) {
        // External scripts download side by side and queue up by themselves. Any other must wait for them.
        const queuesUp = isExternal(script) && !isAsync(script);
        if (loading.length && !queuesUp) await wait();
        if (signal.aborted || isLeaving) return;
        if (script.ownerDocument !== document || !script.isConnected || !allows(script)) continue;
        latest = this.#runnable(script, nonce);
        if (queuesUp) loading.push(settled(latest));
        this.#note(latest);
        rules.replaced(script, latest);
        script.replaceWith(latest);
        if (isDeferred(script) && !isExternal(script)) loading.push(this.#afterModules(nonce));
      }
      await wait();
    } finally {
      stopWatching();
    }
  }

  #runnable(script: HTMLScriptElement, nonce: string): HTMLScriptElement {
    const copy = this.#parser.runnable(script);
    if (script.hasAttribute('nonce')) copy.setAttribute('nonce', nonce);
    if (!isAsync(script)) copy.async = false;
    return copy;
  }

  #runsOnce(script: Element): boolean {
    const asked = evaluation(script, this.#directives);
    return asked ? asked === 'once' : isExternal(script);
  }

  #note(script: Element): void {
    if (!this.#runsOnce(script)) return;
    const key = scriptKey(script, document.baseURI);
    this.#ran.add(key);
    // One that failed to load is tried again on the next page that has it.
    script.addEventListener('error', () => this.#ran.delete(key), { signal: this.#signal });
  }

  /** An inline module has no `load` event, so another one queued behind it reports back. */
  #afterModules(nonce: string): Promise<unknown> {
    const source = this.#parser.fragment('<script type="module">dispatchEvent(new Event("spx:module"))</script>');
    const marker = this.#parser.runnable(source.firstChild as Element);
    marker.nonce = nonce;
    marker.async = false;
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
    if (!isRedeclaration(event)) return;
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
