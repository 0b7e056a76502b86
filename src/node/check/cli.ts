#!/usr/bin/env node
import { writeFileSync } from 'node:fs';
import { launchBrowser } from './browser';
import { Check } from './check';
import { causeOf, CheckError } from './errors';
import { readOptions, type Options } from './options';
import type { Result } from './report/build';
import { printable, printableJson } from './report/escape';
import { renderHtml } from './report/html';
import { createProgress } from './report/progress';
import { summarize } from './report/text';
import { USAGE } from './usage';

const EXIT = { passed: 0, failed: 1, notChecked: 2 };

async function check(options: Options): Promise<Result> {
  const browser = await launchBrowser(options.browser);
  const progress = createProgress(process.stderr);
  try {
    return await new Check(browser, options, options.quiet ? (): void => {} : progress.show).run();
  } finally {
    progress.clear();
    await browser.close();
  }
}

function write(file: string, text: string): void {
  try {
    writeFileSync(file, text);
  } catch (error) {
    throw new CheckError(`Cannot write the report: ${causeOf(error)}`);
  }
}

async function main(args: string[]): Promise<number> {
  const options = readOptions(args);
  if (!options) {
    console.log(USAGE);
    return EXIT.passed;
  }
  const result = await check(options);
  const { report } = result;
  const { json, html } = options;
  console.log(json === '-' ? printableJson(report) : summarize(report));
  if (json && json !== '-') write(json, `${printableJson(report)}\n`);
  if (html) write(html, renderHtml(result));
  return report.passed ? EXIT.passed : EXIT.failed;
}

process.exitCode = await main(process.argv.slice(2)).catch((error) => {
  console.error(printable(error instanceof CheckError ? error.message : `The check stopped: ${causeOf(error)}`));
  return EXIT.notChecked;
});
