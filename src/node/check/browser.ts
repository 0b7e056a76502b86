import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { Browser, BrowserContext, BrowserType, LaunchOptions } from 'playwright-core';
import { causeOf, CheckError } from './errors';
import type { Options } from './options';

const PROGRAMS = ['google-chrome-stable', 'google-chrome', 'chromium', 'chromium-browser'];
/** Playwright knows where these are on each system. The last is its own download. */
const CHANNELS = ['chrome', 'msedge', 'chromium'];

/** An optional peer, as it is larger than all the rest of the package. */
async function loadDriver(): Promise<BrowserType> {
  try {
    return (await import('playwright-core')).chromium;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_MODULE_NOT_FOUND') throw error;
    throw new CheckError('The check needs playwright-core. Run: npm install --save-dev playwright-core');
  }
}

export async function launchBrowser(named = process.env.CHROME_PATH): Promise<Browser> {
  const chromium = await loadDriver();
  const program = named ? findProgram([named]) : findProgram(PROGRAMS);
  const executablePath = named && existsSync(named) ? named : program;
  if (named && !executablePath)
    throw new CheckError(`There is no browser at "${named}". Correct --browser or CHROME_PATH.`);
  const candidates: LaunchOptions[] = executablePath ? [{ executablePath }] : CHANNELS.map((channel) => ({ channel }));
  for (const candidate of candidates) {
    try {
      return await chromium.launch(candidate);
    } catch (error) {
      if (/is not found|doesn't exist/.test(causeOf(error))) continue;
      throw new CheckError(`The browser "${executablePath ?? candidate.channel}" did not start: ${causeOf(error)}`);
    }
  }
  throw new CheckError('No browser was found. Install Chrome, Chromium or Edge, or name one with --browser.');
}

function findProgram(names: string[]): string | undefined {
  const folders = process.env.PATH?.split(delimiter) ?? [];
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

/** A visitor with an empty cache, signed in as the options say. */
export async function openContext(browser: Browser, options: Options): Promise<BrowserContext> {
  const { viewport, storageState, insecure, cookies } = options;
  try {
    const context = await browser.newContext({
      viewport,
      storageState,
      ignoreHTTPSErrors: insecure,
      acceptDownloads: false,
      // A worker would answer in the server's place, with pages that lack the tag.
      serviceWorkers: 'block',
    });
    await context.addCookies(cookies);
    return context;
  } catch (error) {
    if (!storageState && cookies.length === 0) throw error;
    throw new CheckError(`The browser refuses what --cookie or --storage-state gives: ${causeOf(error)}`);
  }
}

export async function checkSelectors(browser: Browser, selectors: string[]): Promise<void> {
  if (selectors.length === 0) return;
  const page = await browser.newPage();
  for (const selector of selectors) {
    await page
      .evaluate((text) => document.body.matches(text), selector)
      .catch(() => Promise.reject(new CheckError(`--ignore takes a CSS selector, and "${selector}" is not one.`)));
  }
  await page.close();
}
