import { scriptKey, scriptsIn } from '../../morph/scripts';
import type { Incoming } from '../../session';
import { declaresShadowRoots } from '../../shared/html';

/** The scripts that parts have put into the page. They lie there inert until the page is whole. */
export class WaitingScripts {
  #scripts: HTMLScriptElement[] = [];

  /** Notes those of a version that is about to be shown, and returns them. */
  note({ fragments, html }: Incoming): HTMLScriptElement[] {
    const scripts = scriptsIn(fragments, declaresShadowRoots(html));
    this.#scripts = [...this.#scripts.filter(isShown), ...scripts];
    return scripts;
  }

  /** Puts those of the last version, which are the ones that have been checked, in the place of their earlier versions. */
  replaceWith(last: HTMLScriptElement[], base: string): void {
    const own = new Set(last);
    const earlier = new Map<string, Element[]>();
    for (const script of this.#scripts.filter((each) => isShown(each) && !own.has(each)).reverse()) {
      const key = scriptKey(script, base);
      const namesakes = earlier.get(key) ?? [];
      namesakes.push(script);
      earlier.set(key, namesakes);
    }
    for (const script of last) {
      if (!isShown(script)) earlier.get(scriptKey(script, base))?.pop()?.replaceWith(script);
    }
  }
}

function isShown(script: Element): boolean {
  return script.ownerDocument === document && script.isConnected;
}
