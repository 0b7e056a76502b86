import { addressOf } from '../../morph/resources';
import { nameOf, scriptKey, scriptsIn } from '../../morph/scripts';
import type { Feature, Incoming, Kernel, Plan, Visit } from '../../session';
import { isWebKit } from '../../shared/engine';
import { serviceOf } from '../contract';

const WAITS_FOR_LOAD = /DOMContentLoaded|window\.onload\s*=|(window\.|[^.]|^)addEventListener\(\s*['"`]load\b/;
/** Such code knows that the page may be ready already, or knows of us. */
const IS_PREPARED = /readyState|spx/;

/** Warns, once for each kind, of a script that a visit does not run and of a ready handler that it does not call. */
export const scriptHints: Feature = {
  name: 'scriptHints',
  start(kernel) {
    const said = new Set<string>();
    const seen = new Set<string>();
    const warn = (script: Element, problem: string): void => {
      if (!said.has(problem)) kernel.log.warn(`${nameOf(script)} ${problem}, or use the drop-in`);
      said.add(problem);
    };
    const checkHandlers = async (script: Element, base: string): Promise<void> => {
      const address = addressOf(script, base);
      if (address && seen.has(address)) return;
      if (address) seen.add(address);
      const code = address ? await readCached(kernel, address) : script.textContent;
      if (!WAITS_FOR_LOAD.test(code) || IS_PREPARED.test(code)) return;
      warn(script, 'waits for an event that a visit does not fire. Listen for spx:page-load');
    };
    const found = new WeakMap<Visit, () => void>();

    kernel.tap('prepare', (visit, incoming, plan) => {
      if (visit.inPlace || !incoming.followsHead) return;
      const scripts = unmarkedScripts(kernel, incoming);
      const stranded = findStranded(scripts, incoming, plan);
      const embed = findRepeatedEmbed(scripts, incoming, plan);
      found.set(visit, () => {
        if (stranded) warn(stranded, 'is outside the fragments, so it does not run. Mark it spx-track');
        if (embed) warn(embed, 'has run before, so it does not run again. Mark it spx-eval');
        for (const script of scripts) void checkHandlers(script, incoming.base);
      });
    });
    kernel.tap('activated', (visit) => found.get(visit)?.());
  },
};

/** The scripts that the site has not told to run once, or not at all. */
function unmarkedScripts({ config, directives }: Kernel, { document: next }: Incoming): HTMLScriptElement[] {
  const scripts = config.eval.script === true ? scriptsIn([next.documentElement]) : [];
  return scripts.filter((script) => directives.word(script, 'eval') !== 'false');
}

function findStranded(
  scripts: Element[],
  { document: next, base, fragments }: Incoming,
  plan: Plan,
): Element | undefined {
  const entering = [next.head, ...fragments, ...plan.tracked];
  const present = new Set(scriptsIn([document.documentElement]).map((script) => scriptKey(script, document.baseURI)));
  return scripts.find(
    (script) => !entering.some((root) => root.contains(script)) && !present.has(scriptKey(script, base)),
  );
}

/** A file that takes its settings from its tag does its work for each tag. */
function findRepeatedEmbed(scripts: HTMLScriptElement[], { fragments }: Incoming, plan: Plan): Element | undefined {
  const isEmbed = (script: HTMLScriptElement): boolean =>
    script.hasAttribute('src') && Object.keys(script.dataset).length > 0;
  return scripts.find(
    (each) => isEmbed(each) && !plan.scripts.includes(each) && fragments.some((root) => root.contains(each)),
  );
}

/** The file's text, where the browser's cache has it. WebKit would ask the network. */
async function readCached(kernel: Kernel, address: string): Promise<string> {
  if (isWebKit() || !address.startsWith(`${location.origin}/`)) return '';
  const reading = fetch(address, { cache: 'only-if-cached', mode: 'same-origin' }).then((response) => response.text());
  const text = reading.catch(() => '');
  serviceOf(kernel, 'prefetch')?.noteRead(new URL(address), text);
  return text;
}
