import type { Finding, FullLoad, Result, StepReport } from './build';
import { escapeHtml, printable } from './escape';
import { count, overview, TITLES } from './words';

/** Text that is already HTML. */
class Markup {
  constructor(readonly source: string) {}
}

type Part = Markup | string | number | undefined | Part[];

const STYLE = `:root { color-scheme: light dark; font: 1rem/1.5 system-ui, sans-serif }
body { max-width: 75rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere }
article, details { border-top: 1px solid #8886; padding: .5rem 0 }
h3 { margin: .25rem 0 }
dl { display: grid; grid-template-columns: max-content 1fr; gap: .25rem 1rem; margin: 0 }
dt { font-weight: 600 }
dd, figure { margin: 0 }
.pair { display: grid; grid-template-columns: 1fr 1fr; gap: 1rem }
img { max-width: 100%; outline: 1px solid #8886 }`;

const ACTIONS = { open: 'Open', link: 'Link to', back: 'Back to', forward: 'Forward to' };

function sourceOf(part: Part): string {
  if (Array.isArray(part)) return part.map(sourceOf).join('');
  return part instanceof Markup ? part.source : escapeHtml(printable(String(part ?? '')));
}

/** Escapes all that is put in, but for other markup. */
function markup(strings: TemplateStringsArray, ...parts: Part[]): Markup {
  return new Markup(String.raw({ raw: strings }, ...parts.map(sourceOf)));
}

/** One file that needs no other, and runs no script. */
export function renderHtml({ report, screenshots }: Result): string {
  const { url, findings, fullLoads, steps, skipped, disallowed, blocked } = report;
  const pageLinks = (pages: string[]): Markup[] =>
    pages.map((page) => {
      const differing = steps.findIndex((step) => step.page === page && step.differences > 0);
      const index = differing < 0 ? steps.findIndex((step) => step.page === page) : differing;
      return markup`<a href="#step-${index}">${page}</a><br>`;
    });
  const requests = blocked.map(({ method, url, reason }) => `${method} ${url}: ${reason}`);
  return markup`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width">
<title>Check of ${url}</title>
<style>${new Markup(STYLE)}</style>
<main>
<h1>The check ${report.passed ? 'passed' : 'failed'}</h1>
${paragraphs(overview(report))}
${section(
  'Findings',
  findings.map((finding) => renderFinding(finding, pageLinks(finding.pages))),
)}
${section(
  'Full loads',
  fullLoads.map((fullLoad) => renderFullLoad(fullLoad, pageLinks(fullLoad.pages))),
)}
${section(
  'Steps',
  steps.map((step, index) => renderStep(step, index, screenshots[index])),
)}
${section('Links that could not be compared', paragraphs(skipped))}
${section('Pages that robots.txt disallows', paragraphs(disallowed))}
${section('Requests that were blocked', paragraphs(requests))}
</main>
`.source;
}

function paragraphs(lines: string[]): Markup[] {
  return lines.map((line) => markup`<p>${line}</p>`);
}

function section(title: string, items: Markup[]): Part {
  return items.length > 0 ? markup`<h2>${title}</h2>${items}` : undefined;
}

function article(title: string, facts: Record<string, Part>): Markup {
  const rows = Object.entries(facts).map(([term, value]) => value && markup`<dt>${term}</dt><dd>${value}</dd>`);
  return markup`<article><h3>${title}</h3><dl>${rows}</dl></article>`;
}

function renderFinding({ kind, message, element, script, cure }: Finding, pages: Markup[]): Markup {
  return article(TITLES[kind], { What: message, Element: element, Script: script, Cure: cure, Pages: pages });
}

function renderFullLoad({ reason }: FullLoad, pages: Markup[]): Markup {
  return article('Full load', { Reason: reason, Pages: pages });
}

function renderStep(step: StepReport, index: number, shots: Result['screenshots'][number] = {}): Markup {
  const { action, page, differences, fullLoad, plain, library } = step;
  return markup`<details id="step-${index}" ${differences > 0 ? 'open' : ''}>
<summary>${ACTIONS[action]} ${page}: ${count(differences, 'difference')}${fullLoad && ', full load'}</summary>
<div class="pair">${figure('Without the library', plain, shots.plain)}${figure('With it', library, shots.library)}</div>
</details>`;
}

function figure(title: string, milliseconds: number | undefined, jpeg: Buffer | undefined): Markup {
  const image = jpeg && markup`<img alt="${title}" src="data:image/jpeg;base64,${jpeg.toString('base64')}">`;
  const time = milliseconds === undefined ? 'not shown' : `${milliseconds} ms`;
  return markup`<figure><figcaption>${title}: ${time}</figcaption>${image}</figure>`;
}
