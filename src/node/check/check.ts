// The runs of one check, in their order.
import type { Browser } from 'playwright-core';
import { checkSelectors, openContext } from './browser';
import { findCures, type Trial } from './cures';
import { CheckError } from './errors';
import { Frontier } from './frontier';
import { Gate, type Blocked, type Changes } from './gate';
import { judge, type Runs } from './judge';
import type { Options } from './options';
import { createPace, type Pace } from './pace';
import { buildReport, type Result } from './report/build';
import { readRobots, ROBOTS_HINT } from './robots';
import { SiteFiles } from './site-files';
import { readSitemap } from './sitemap';
import { Tab, type Step } from './tab';
import { createTag, readBuilt } from './tag';
import { Explorer, replay, type Route, type Views, type Walker } from './walk';

export type OnProgress = (run: string, step: Step, count: number, total?: number) => void;

interface Run extends Changes {
  name: string;
  isPlain: boolean;
  takesScreenshots?: boolean;
  steps?: number;
  lingersAt?: Step[];
}

/** The drop-in does not count the calls of an extension as the page's. */
const PROBE_NAME = '\n//# sourceURL=spx-check-extension://probe\n';

export class Check {
  readonly #browser: Browser;
  readonly #options: Options;
  readonly #onProgress: OnProgress;
  readonly #pace: Pace;
  readonly #blocked: Blocked[][] = [];

  constructor(browser: Browser, options: Options, onProgress: OnProgress) {
    this.#browser = browser;
    this.#options = { ...options };
    this.#onProgress = onProgress;
    this.#pace = createPace(options.rate);
  }

  async run(): Promise<Result> {
    const options = this.#options;
    await checkSelectors(this.#browser, options.ignore);
    const route = await this.#explore();
    const hasLibrary = [...route.views.values()].some(({ state }) => state.library);
    if (hasLibrary && (options.script || options.boot || options.dropInOptions)) {
      throw new CheckError('The site has the library already, so --script, --boot and --options cannot be used.');
    }
    const tag = hasLibrary ? undefined : createTag(options);
    const again = (run: Run): Promise<Views> =>
      this.#walk({ ...run, steps: route.views.size }, (walker) => replay(walker, route.legs));

    // A plain run comes both before and after, so that whatever changes with time differs between those two.
    const runs: Runs = { route, plain: [], library: [] };
    runs.library.push(await again({ name: 'With the library', isPlain: false, tag, takesScreenshots: true }));
    runs.plain.push(await again({ name: 'Without it again', isPlain: true }));
    let verdicts = judge(runs);
    if ([...verdicts.values()].some((differences) => differences.length > 0)) {
      runs.library.push(await again({ name: 'Confirming, with the library', isPlain: false, tag }));
      const lingersAt = [...verdicts]
        .filter(([, all]) => all.some(({ kind }) => kind === 'content'))
        .map(([step]) => step);
      runs.plain.push(await again({ name: 'Confirming, without it', isPlain: true, lingersAt }));
      verdicts = judge(runs);
    }
    if (!this.#browser.isConnected()) throw new CheckError('The browser closed before the check was done.');
    if (![...verdicts.keys()].some(({ action }) => action === 'link')) {
      throw new CheckError('No link led to a page twice without the library, so nothing could be compared.');
    }
    const isAdded = !hasLibrary;
    const walk = ({ edit, usesDropIn }: Trial): Promise<Views> => {
      const tried = usesDropIn ? createTag({ ...options, script: undefined, boot: undefined }) : tag;
      return again({ name: 'Trying a cure', isPlain: false, tag: tried, edit });
    };
    const cures = await findCures({ runs, verdicts, isAdded, walk });
    return buildReport({ options, runs, verdicts, cures, isAdded, blocked: this.#blocked.flat() });
  }

  async #explore(): Promise<Route> {
    const { url, sitemap, pages } = this.#options;
    const listed = await this.#readSiteFiles();
    const home = (url.href === sitemap?.href && listed[0]) || url.href;
    const route = await this.#walk({ name: 'Without the library', isPlain: true, takesScreenshots: true }, (walker) =>
      new Explorer(walker, new Frontier(this.#options, listed), pages).explore(home),
    );
    if (route.legs.some((leg) => leg.length > 1)) return route;
    const [first] = route.views.values();
    const hint = this.#options.robots?.refused.size
      ? `robots.txt disallows some. ${ROBOTS_HINT}`
      : 'Start elsewhere, give a --sitemap, or sign in with --cookie.';
    throw new CheckError(`${first?.state.url} has no link that is safe to follow and leads to a page. ${hint}`);
  }

  /** Adds what robots.txt says to the options, and gives the sitemap's pages. */
  async #readSiteFiles(): Promise<string[]> {
    const options = this.#options;
    const context = await openContext(this.#browser, options);
    const files = new SiteFiles(await context.newPage(), options, this.#pace);
    if (!options.ignoreRobots) options.robots = await readRobots(files, options);
    const pages = options.sitemap ? await readSitemap(files, options.sitemap, options) : [];
    await context.close();
    return pages;
  }

  async #walk<T>(run: Run, walk: (walker: Walker) => Promise<T>): Promise<T> {
    const options = this.#options;
    const context = await openContext(this.#browser, options);
    const gate = await Gate.open(this.#browser, options, run);
    const { blocked } = gate;
    this.#blocked.push(blocked);
    await context.addInitScript(readBuilt('check.probe.js') + PROBE_NAME);
    const takesScreenshots = !!(run.takesScreenshots && options.html);
    const { isPlain, lingersAt = [] } = run;
    const settings = { options, pace: this.#pace, isPlain, takesScreenshots, blocked, lingersAt };
    let count = 0;
    try {
      return await walk({
        openTab: async () => new Tab(await context.newPage(), settings),
        onStep: (step) => {
          count++;
          this.#onProgress(run.name, step, count, run.steps);
        },
      });
    } finally {
      // A page may send something as it closes.
      await context.close();
      await gate.close();
    }
  }
}
