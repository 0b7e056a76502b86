import { create } from '../../shared/dom';
import type { Report, Row } from './report';

const STYLES = `
:host{all:initial;position:fixed;z-index:2147483647;right:12px;bottom:12px}
@media print{:host{display:none}}
details{font:12px/1.5 ui-monospace,monospace;color:#e6e8ee;background:#181b22;color-scheme:dark;border-radius:8px;box-shadow:0 4px 20px #0006}
summary{padding:6px 12px;font-weight:700;cursor:pointer}
div{width:min(400px,100vw - 24px);max-height:70vh;overflow:auto;overflow-wrap:anywhere}
section{padding:6px 12px;border-top:1px solid #343a48}
h2{margin:0;font:inherit;font-weight:700;color:#8ab8ff}
p,button{all:unset;display:grid;grid-template-columns:1fr auto;gap:0 12px;width:100%;padding:2px 0}
button{cursor:pointer}
button:hover,button:focus-visible{background:#2a3040}
small{grid-column:1/3;font:inherit;color:#a3abbd}
.problem{color:#ffb273}`;

export interface Panel {
  /** The element to put into the page. Its content is in a shadow root, out of reach of the page's styles. */
  host: HTMLElement;
  details: HTMLDetailsElement;
  draw(report: Report): void;
}

/** Builds the overlay from elements and a constructed sheet, which a strict CSP and Trusted Types allow. */
export function createPanel(): Panel {
  const host = document.createElement('spx-devtools');
  const root = host.attachShadow({ mode: 'open' });
  const details = create('details');
  const summary = create('summary');
  const body = create('div');
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(STYLES);
  root.adoptedStyleSheets = [sheet];
  details.append(summary, body);
  root.append(details);

  const sections = new Map<string, { element: HTMLElement; rows: Row[] }>();
  const drawSection = (title: string, rows: Row[]): void => {
    const drawn = sections.get(title);
    // Drawing the same again would take away the selection and the focus.
    if (drawn && areSame(drawn.rows, rows)) return;
    const element = drawn?.element ?? create('section', { ariaLabel: title });
    element.replaceChildren(create('h2', { textContent: `${title} (${rows.length})` }), ...rows.map(drawRow));
    if (!drawn) body.append(element);
    sections.set(title, { element, rows });
  };
  const draw = (report: Report): void => {
    const mistakes = report.Mistakes.length;
    summary.textContent = mistakes ? `spx · ${mistakes} to fix` : 'spx';
    summary.className = mistakes ? 'problem' : '';
    for (const [title, rows] of Object.entries(report)) drawSection(title, rows);
  };
  return { host, details, draw };
}

function areSame(before: Row[], now: Row[]): boolean {
  const keys = ['name', 'facts', 'note', 'isProblem', 'element'] as const;
  if (before.length !== now.length) return false;
  return now.every((row, index) => keys.every((key) => row[key] === before[index]?.[key]));
}

function drawRow({ name, facts = '', note, isProblem, element }: Row): HTMLElement {
  const row = create(element ? 'button' : 'p', { className: isProblem ? 'problem' : '' });
  row.append(create('span', { textContent: name }), create('span', { textContent: facts }));
  if (note) row.append(create('small', { textContent: note }));
  if (element) row.onclick = (): void => reveal(element);
  return row;
}

function reveal(element: Element): void {
  element.scrollIntoView({ block: 'nearest' });
  element.animate({ boxShadow: ['0 0 0 6px #ffb273', '0 0 0 6px #0000'] }, 1200);
  console.info(element);
}
