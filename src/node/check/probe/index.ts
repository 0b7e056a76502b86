// Runs in each document before the site's scripts.
import { PROBE, type Probe, type Script } from '../protocol';
import { stopForms } from './forms';
import { click, listLinks, point } from './links';
import { ListenerLog } from './listeners';
import { watchMistakes } from './mistakes';
import { watchProgress } from './progress';
import { snapshot } from './snapshot';

function listScripts(): Script[] {
  const files = [...document.querySelectorAll<HTMLScriptElement>('script[src]')];
  return files.map((script) => ({ url: script.src, runsOnce: script.matches('[spx-eval=false i]') }));
}

function start(): void {
  stopForms();
  if (window !== top) return;
  const state = watchProgress();
  const listeners = new ListenerLog();
  const probe: Probe = {
    state,
    links: listLinks,
    scripts: listScripts,
    mistakes: watchMistakes(),
    snapshot: (ignored) => JSON.stringify(snapshot(listeners, ignored)),
    point,
    click,
    go(delta) {
      const now = Date.now();
      history.go(delta);
      return now;
    },
  };
  Object.defineProperty(window, Symbol.for(PROBE), { value: probe });
}

start();
