// What a visitor can do, written once over the few things that each engine in ./engines provides.
import { setTimeout as sleep } from 'node:timers/promises';
import * as inPage from './in-page.js';

/** How long to wait for a navigation that may never come: a cancelled one, or Back at the start of the history. */
const grace = 4000;

/** Each action waits until the page is at rest, unless it is given `{ wait: false }`. */
export class Tab {
  /** Documents loaded other than by `open` and `reload`. */
  fullLoads = 0;
  /** How many milliseconds any wait may take. */
  patience = 15_000;
  #driver;
  #sites;
  #document;
  #abandoned;
  #allowed = [];
  #beside = [];

  constructor(driver, sites) {
    this.#driver = driver;
    this.#sites = sites;
    /** Messages of uncaught errors, of `console.warn` and `console.error`, and of dialogs, which are accepted. */
    ({ errors: this.errors, warnings: this.warnings, dialogs: this.dialogs } = driver);
  }

  /** The Playwright page, for tests tagged `@chromium`. */
  get page() {
    if (!this.#driver.page) throw new Error('Only tests tagged @chromium can use tab.page.');
    return this.#driver.page;
  }

  async open(path, options) {
    await this.#load(() => this.#driver.goto(this.#sites[0].url(path)));
    await this.#finish(options);
  }

  /** Opens a second tab with the same cookies and storage, in Chromium. It closes with this one. */
  async openBeside(path) {
    const tab = new Tab(await this.#driver.openBeside(), this.#sites);
    this.#beside.push(tab);
    await tab.open(path);
    return tab;
  }

  async reload(options) {
    await this.#load(() => this.evaluate(() => void setTimeout(() => location.reload())));
    await this.#finish(options);
  }

  back(options) {
    return this.go(-1, options);
  }

  forward(options) {
    return this.go(1, options);
  }

  async go(delta, options) {
    const before = await this.#probe(0);
    await this.evaluate((steps) => void setTimeout(() => history.go(steps)), delta);
    await this.#change(before, ['document', 'arrivals', 'leftAt'], grace);
    await this.#finish(options);
  }

  /** Options: `button` (`'middle'`, `'right'`), `modifiers` (`['Control']`), `count`, `force` (though covered). */
  async click(target, { button = 'left', modifiers = [], count = 1, force, ...options } = {}) {
    await this.#driver.click(await this.locate(target, force), { button, modifiers, count });
    await this.#finish(options);
  }

  async hover(target, options) {
    await this.#driver.move(await this.locate(target));
    await this.#finish(options);
  }

  /** Focuses a field and types after what it holds. */
  async type(selector, text, options) {
    await this.focus(selector, { wait: false });
    await this.evaluate(() => {
      const field = document.activeElement;
      if (typeof field.selectionStart === 'number') field.setSelectionRange(field.value.length, field.value.length);
    });
    await this.#driver.type(text);
    await this.#finish(options);
  }

  /** Presses a key such as `Enter` or `Shift+Tab`. */
  async press(key, options) {
    await this.#driver.press(key);
    await this.#finish(options);
  }

  async focus(selector, options) {
    await this.evaluate((target) => document.querySelector(target).focus(), selector);
    await this.#finish(options);
  }

  async select(selector, value, options) {
    const choose = (target, chosen) => {
      const field = Object.assign(document.querySelector(target), { value: chosen });
      for (const type of ['input', 'change']) field.dispatchEvent(new Event(type, { bubbles: true }));
    };
    await this.evaluate(choose, selector, value);
    await this.#finish(options);
  }

  /** Scrolls the window, or the element `within`. */
  async scroll(top, { within = null, ...options } = {}) {
    const scroll = (y, target) =>
      (target ? document.querySelector(target) : window).scrollTo({ top: y, behavior: 'instant' });
    await this.evaluate(scroll, top, within);
    await this.#finish(options);
  }

  /** Runs a function in the page. Arguments and result travel as JSON. It does not wait for rest. */
  async evaluate(fn, ...args) {
    const call = `(${fn})(...${JSON.stringify(args)})`;
    const json = await this.#driver.evaluate(`(async () => JSON.stringify({ value: await ${call} }))()`);
    return JSON.parse(json).value;
  }

  /** Like `evaluate`, and then waits for rest. */
  async run(fn, ...args) {
    const result = await this.evaluate(fn, ...args);
    await this.settle();
    return result;
  }

  /** Resolves to the first truthy result of a function in the page. */
  until(fn, ...args) {
    return poll(this.patience, async () => {
      const value = await this.evaluate(fn, ...args).catch(() => undefined);
      return value ? { value } : { problem: fn };
    });
  }

  /** The `{ x, y }` of an element, scrolled into view. `click` and `hover` take either. */
  async locate(target, force) {
    if (typeof target !== 'string') return target;
    return poll(this.patience, async () => {
      const { problem, ...value } = await this.evaluate(inPage.locate, target, force);
      return { value, problem: problem && `${target}, which ${problem}` };
    });
  }

  /** `{ url, title, text, scroll }`. The text is that of `selector`, else of `#main`, else of the body. */
  view(selector) {
    return this.evaluate(inPage.view, selector);
  }

  text(selector) {
    return this.evaluate((target) => document.querySelector(target)?.textContent.trim() ?? null, selector);
  }

  attribute(selector, name) {
    return this.evaluate((target, key) => document.querySelector(target).getAttribute(key), selector, name);
  }

  fields() {
    return this.evaluate(inPage.fields);
  }

  /** The id of the focused element, else its tag. */
  focused() {
    return this.evaluate(() => document.activeElement.id || document.activeElement.localName);
  }

  /** Waits for a whole frame with no request open, no visit or navigation under way, and the document loaded. */
  settle() {
    const received = () => this.#sites.reduce((sum, site) => sum + site.received, 0);
    const open = () => this.#sites.flatMap((site) => [...site.open])[0]?.url;
    return poll(this.patience, async () => {
      if (open()) return { problem: `the reply to ${open()}` };
      const before = received();
      const state = await this.#probe(1);
      if (state.waitingFor) return { problem: state.waitingFor };
      if (this.#isLeaving(state)) return { problem: 'a navigation' };
      return received() === before ? {} : { problem: 'requests to stop' };
    });
  }

  /** Lets uncaught errors that match pass. They are still listed in `errors`. */
  allowErrors(pattern = /./) {
    this.#allowed.push(pattern);
  }

  get unexpectedErrors() {
    const errors = [this, ...this.#beside].flatMap((tab) => tab.errors);
    return errors.filter((message) => !this.#allowed.some((pattern) => pattern.test(message)));
  }

  close() {
    return this.#driver.close();
  }

  /** A load that the test asked for is not counted. */
  async #load(start) {
    const before = await this.#probe(0);
    const { fullLoads } = this;
    await start();
    await this.#change(before, ['document', 'arrivals'], this.patience);
    this.fullLoads = fullLoads;
  }

  async #change(before, keys, limit) {
    for (const deadline = Date.now() + limit; Date.now() < deadline; await sleep(4)) {
      const now = await this.#probe(0);
      if (now.document && keys.some((key) => now[key] !== before[key])) return;
    }
  }

  #isLeaving({ leftAt }) {
    if (!leftAt || leftAt === this.#abandoned) return false;
    const quietSince = Math.max(leftAt, ...this.#sites.map((site) => site.answeredAt));
    const hasStayed = this.#sites.some((site) => site.stayedAt >= leftAt) || Date.now() - quietSince > grace;
    if (hasStayed) this.#abandoned = leftAt;
    return !hasStayed;
  }

  async #probe(frames) {
    // A document that goes away takes the running script with it.
    const state = await this.evaluate(inPage.probe, frames).catch((error) => ({ waitingFor: error.message }));
    if (state.document) {
      if (this.#document && this.#document !== state.document) this.fullLoads++;
      this.#document = state.document;
    }
    return state;
  }

  async #finish({ wait = true } = {}) {
    if (wait) await this.settle();
  }
}

async function poll(patience, attempt) {
  const deadline = Date.now() + patience;
  for (;;) {
    const { value, problem } = await attempt();
    if (!problem) return value;
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${problem}`);
    await sleep(4);
  }
}
