import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { browserFiles, test } from './index.js';

const eleventy = resolve(import.meta.dirname, '../../node_modules/@11ty/eleventy/cmd.cjs');

/** Builds the Eleventy site in `folder` once, and serves it to each test of the file. It starts the library itself. */
export function serveCase(folder) {
  let output;
  test.describe.configure({ mode: 'default' });
  test.beforeAll(() => {
    output = mkdtempSync(join(tmpdir(), 'spx-case-'));
    execFileSync(process.execPath, [eleventy, '--config=../eleventy.config.js', `--output=${output}`], { cwd: folder });
  });
  test.beforeEach(async ({ site }) => {
    site
      .boot(false)
      .folder(output)
      .serve(await browserFiles());
  });
  test.afterAll(() => rmSync(output, { recursive: true }));
}
