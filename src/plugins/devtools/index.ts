import type { Plugin, Session } from '../../entries';
import { lint } from '../../mistakes/lint';
import { checkOptions, rulesLike, withDefaults } from '../../shared/options';
import { recall, remember } from './memory';
import { Mistakes } from './mistakes';
import { createPanel } from './panel';
import { fragmentsOf, report } from './report';
import { recordVisits } from './visits';

export interface DevtoolsOptions {
  /** Whether the overlay starts open. After that it stays as it was left. */
  open?: boolean;
  /** How many visits are listed. */
  visits?: number;
  /** Your own directives, without the prefix, so that they do not count as mistakes. */
  directives?: string[];
}

/** Components do not announce changes of state, so the overlay looks this often. */
const REDRAW_MS = 300;

const DEFAULTS: Required<DevtoolsOptions> = { open: true, visits: 10, directives: [] };

/** An overlay for development: mistakes in directives, the last visits, fragments, components and the cache. */
export function devtools(options: DevtoolsOptions = {}): Plugin {
  checkOptions(options, rulesLike(DEFAULTS), 'devtools');
  const settings = withDefaults(DEFAULTS, options);
  return (session) => start(session, settings);
}

export default devtools;

function start(session: Session, { open, visits, directives }: Required<DevtoolsOptions>): () => void {
  const records = recordVisits(session, visits);
  const mistakes = new Mistakes(session);
  const { host, details, draw } = createPanel();
  const outlines = new CSSStyleSheet();

  const redraw = (): void => draw(report(session, records, mistakes.current()));
  const inspect = (): void => {
    const rule = `${fragmentsOf(session).join()}{outline:2px dashed #3b82f6;outline-offset:-2px}`;
    outlines.replaceSync(details.open ? rule : '');
    lint(document.documentElement, session, directives);
    redraw();
  };
  details.open = Boolean(recall('open') ?? open);
  details.ontoggle = (): void => {
    remember('open', details.open);
    inspect();
  };
  session.on('connect', inspect);
  session.on('end', inspect);
  const timer = setInterval(redraw, REDRAW_MS);

  // Beside the body, no morph touches it.
  document.documentElement.append(host);
  document.adoptedStyleSheets.push(outlines);
  return () => {
    clearInterval(timer);
    details.ontoggle = null;
    host.remove();
    document.adoptedStyleSheets = document.adoptedStyleSheets.filter((sheet) => sheet !== outlines);
  };
}
