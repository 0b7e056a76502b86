import { ESLint } from 'eslint';
import { expect, test } from 'vitest';

const tooNew = {
  canParse: "URL.canParse('/')",
  parse: "URL.parse('/')",
  parseHTMLUnsafe: "Document.parseHTMLUnsafe('')",
  getHTML: "document.createElement('p').getHTML()",
  setHTMLUnsafe: "document.body.shadowRoot?.setHTMLUnsafe('')",
  bytes: 'new Blob().bytes()',
  requestIdleCallback: 'requestIdleCallback(() => {})',
  cookieStore: 'console.log(window.cookieStore)',
  Highlight: 'new Highlight()',
  currentCSSZoom: 'const { currentCSSZoom } = document.body',
};
const fine = [
  "JSON.parse('1')",
  'AbortSignal.any([])',
  '[1].findLast(Boolean)',
  'document.startViewTransition?.(() => {})',
  'if (window.cancelIdleCallback) cancelIdleCallback(1)',
];

test('the lint names each API that an oldest browser lacks, unless the code tests for it', async () => {
  const code = [...Object.values(tooNew), ...fine].join(';\n');
  // The text stands in for a file of the project, so that it has the project's types.
  const [{ messages }] = await new ESLint().lintText(code, { filePath: 'src/shared/engine.ts' });
  const named = messages
    .filter(({ ruleId }) => ruleId === 'browsers/floor')
    .map(({ message }) => message.split(' ')[0]);
  expect(named).toEqual(Object.keys(tooNew));
}, 120_000);
