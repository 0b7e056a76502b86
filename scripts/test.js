// Runs every check, even after one fails, and ends with the count. A check such as the lint counts as one test.
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { installChromium, installNchan, installNginx, installPackages, run } from './install.js';

installPackages();
installChromium();
installNginx();
installNchan();

const reports = mkdtempSync(join(tmpdir(), 'spx-reports-'));
const [unitReport, browserReport] = [join(reports, 'unit.json'), join(reports, 'browser.json')];

const checks = [
  { name: 'Build', command: 'node scripts/build.js' },
  { name: 'Lint', command: 'npx eslint .' },
  { name: 'Format', command: 'npx prettier --check .' },
  { name: 'Types', command: 'npx tsc' },
  { name: 'Types of the checker and the Eleventy plugin', command: 'npx tsc -p src/node/check' },
  { name: 'Types of the Vite plugin', command: 'npx tsc -p src/node/vite' },
  { name: 'Type tests', command: 'npx tsc -p tests/types' },
  { name: 'Size', command: 'node scripts/size-ceiling.js' },
  {
    name: 'Unit tests',
    command: 'npx vitest run --reporter=dot --reporter=json --outputFile.json',
    args: [unitReport],
    report: unitReport,
    count: (report) => ({ passed: report.numPassedTests, failed: report.numFailedTests }),
  },
  {
    name: 'Browser tests',
    command: 'npx playwright test --reporter=dot,json',
    env: { PLAYWRIGHT_JSON_OUTPUT_FILE: browserReport, ENGINES: 'chromium' },
    report: browserReport,
    count: ({ stats }) => ({ passed: stats.expected, failed: stats.unexpected + stats.flaky }),
  },
];

function runCheck({ name, command, args = [], env, report, count }) {
  console.log(`\n== ${name}`);
  const [program, ...words] = command.split(' ');
  const succeeded = run(program, [...words, ...args], env);
  const counts = report && existsSync(report) ? count(JSON.parse(readFileSync(report, 'utf8'))) : undefined;
  const { passed, failed } = counts ?? { passed: Number(succeeded), failed: 0 };
  // A runner can fail with no failed test, such as on a file that does not load.
  return { name, passed, failed: Math.max(failed, Number(!succeeded)) };
}

const results = checks.map(runCheck);
rmSync(reports, { recursive: true });

const total = (key) => results.reduce((sum, result) => sum + result[key], 0);
console.log();
for (const { name, failed } of results) if (failed) console.log(`Failed: ${name}`);
console.log(`${total('passed')} passed, ${total('failed')} failed`);
process.exitCode = total('failed') ? 1 : 0;
