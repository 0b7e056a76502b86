import type { Page } from 'playwright-core';
import { readBytes, request } from './download';
import { CheckError, unreachable } from './errors';
import type { Options } from './options';
import type { Pace } from './pace';

/** The limit of the sitemap protocol. */
const MAX_BYTES = 50 * 1024 * 1024;

export interface SiteFile {
  status: number;
  location?: string;
  /** Only with a status of success. */
  bytes?: Buffer;
}

/** Downloads robots.txt and sitemaps, as the browser of a blank page would ask for them. */
export class SiteFiles {
  readonly page: Page;
  readonly #options: Options;
  readonly #pace: Pace;

  constructor(page: Page, options: Options, pace: Pace) {
    this.page = page;
    this.#options = options;
    this.#pace = pace;
  }

  async get(url: string): Promise<SiteFile> {
    await this.#pace();
    const reply = await request(url, await this.#headersFor(url), this.#options.insecure).catch((error) =>
      Promise.reject(unreachable(url, error)),
    );
    const { statusCode: status = 0, headers } = reply;
    if (status >= 300) {
      reply.destroy();
      return { status, location: headers.location };
    }
    const bytes = await readBytes(reply, MAX_BYTES).catch(() =>
      Promise.reject(new CheckError(`${url} is damaged, or larger than 50 MB, or arrives too slowly.`)),
    );
    return { status, bytes };
  }

  async #headersFor(url: string): Promise<Record<string, string>> {
    const { authorization } = this.#options;
    const cookies = await this.page.context().cookies(url);
    const cookie = cookies.map(({ name, value }) => `${name}=${value}`).join('; ');
    return {
      accept: '*/*',
      'accept-encoding': 'gzip',
      'user-agent': await this.page.evaluate(() => navigator.userAgent),
      ...(cookie && { cookie }),
      ...(authorization && { authorization }),
    };
  }
}
