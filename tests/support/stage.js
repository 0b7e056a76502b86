import { Site } from './site.js';
import { Tab } from './tab.js';

/** Starts `chromium`, `firefox` or `webkit`. */
export async function launchEngine(name, options) {
  const { launch } = await import(`./engines/${name}.js`);
  return { name, ...(await launch(options)) };
}

/** A site, a second origin without the library, and a fresh tab. */
export async function openStage(engine, { contextOptions, ...siteOptions } = {}) {
  const [site, other, driver] = await Promise.all([Site.start(siteOptions), Site.start(), engine.open(contextOptions)]);
  other.boot(false);
  site.spy = other.spy = driver.spy;
  const tab = new Tab(driver, [site, other]);
  return {
    site,
    other,
    tab,
    engineName: engine.name,
    library: site.library,
    problems: () => [...site.errors, ...other.errors, ...tab.unexpectedErrors],
    async close() {
      await tab.close();
      site.close();
      other.close();
    },
  };
}
