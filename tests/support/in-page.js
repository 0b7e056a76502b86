// Functions that run in the page. Each is sent as text, so it can use nothing from this file.

/** Reports whether the page is at rest, after `frames` frames. It also watches for navigations. */
export async function probe(frames) {
  const key = Symbol.for('test.probe');
  if (!document[key]) {
    const seen = (document[key] = { document: Math.random(), arrivals: 0, leftAt: 0, laterFiles: [] });
    addEventListener('beforeunload', ({ isTrusted }) => isTrusted && (seen.leftAt = Date.now()));
    // Firefox and WebKit may begin a full load later than the next frame.
    addEventListener('spx:end', ({ detail }) => detail.outcome === 'handed-over' && (seen.leftAt = Date.now()));
    // A document from the back/forward cache is no longer leaving.
    addEventListener('pageshow', ({ persisted }) => persisted && (seen.leftAt = 0));
    // The drop-in keeps the browser's event from a page that is being left.
    for (const type of ['popstate', 'spx:popstate']) addEventListener(type, () => seen.arrivals++);
  }
  // The session gets `parse` with the kernel.
  const isLoadingNavigation = () => {
    try {
      return !(window.spx ?? window[Symbol.for('test.library')]).session().parse;
    } catch {
      return false;
    }
  };
  const waitingFor = () => {
    // Firefox's error page never finishes loading.
    if (document.documentURI.startsWith('about:neterror')) return undefined;
    if (document.readyState !== 'complete') return 'the load event';
    if (window.testIsBooting) return 'the boot script';
    if (!window.testIsEarly && isLoadingNavigation()) return 'the second stage';
    const names = document.documentElement?.getAttributeNames() ?? [];
    return names.find((name) => /(^|-)loading$/.test(name));
  };
  // A later file runs some time after its reply has ended. Importing it too tells when, and makes no request.
  const runLaterFiles = async () => {
    const { laterFiles } = document[key];
    const arrived = performance
      .getEntriesByType('resource')
      .filter(({ name, responseStatus = 200 }) => /\/spx-[\w-]+\.js$/.test(name) && responseStatus === 200)
      .flatMap(({ name }) => (laterFiles.includes(name) ? [] : name));
    if (!arrived.length) return undefined;
    laterFiles.push(...arrived);
    // A test may be holding back a file that these import.
    const patience = new Promise((resolve) => setTimeout(resolve, 500));
    await Promise.race([Promise.allSettled(arrived.map((address) => import(address))), patience]);
    return 'a later file';
  };
  const before = waitingFor();
  for (let frame = 0; frame < frames && !before; frame++) {
    await new Promise((resolve) => {
      requestAnimationFrame(() => setTimeout(resolve));
      // A tab in the background draws no frames.
      setTimeout(resolve, 250);
    });
  }
  return { ...document[key], waitingFor: before ?? waitingFor() ?? (frames ? await runLaterFiles() : undefined) };
}

/** Where to point at an element, scrolled into view if need be; or why it cannot be reached. */
export function locate(selector, force) {
  const find = (root) =>
    root.querySelector(selector) ??
    [...root.querySelectorAll('*')].map((host) => host.shadowRoot && find(host.shadowRoot)).find(Boolean);
  const element = find(document);
  if (!element) return { problem: 'is not in the page' };

  const isArea = element.localName === 'area';
  const shown = isArea ? document.querySelector(`[usemap="#${element.closest('map').name}"]`) : element;
  const centre = () => {
    const box = [...shown.getClientRects()].find(({ width, height }) => width && height);
    if (!box) return undefined;
    const [left, top, right, bottom] = isArea ? element.coords.split(',').map(Number) : [];
    const isRect = bottom !== undefined;
    const x = box.x + (isRect ? (left + right) / 2 : (left ?? box.width / 2));
    const y = box.y + (isRect ? (top + bottom) / 2 : (top ?? box.height / 2));
    return { x: Math.floor(x), y: Math.floor(y) };
  };
  const isHit = ({ x, y }) => {
    const hit = element.getRootNode().elementFromPoint(x, y);
    return element.contains(hit) || shown === hit || element.contains(hit?.assignedSlot ?? null);
  };

  if (!centre()) return { problem: 'is not visible' };
  if (!isHit(centre())) shown.scrollIntoView({ block: 'center', inline: 'nearest', behavior: 'instant' });
  return force || isHit(centre()) ? centre() : { problem: 'is covered by another element' };
}

/** What the visitor sees. */
export function view(selector) {
  const root = selector ? document.querySelector(selector) : (document.querySelector('#main') ?? document.body);
  return {
    url: location.pathname + location.search + location.hash,
    title: document.title,
    text: root?.innerText.replace(/\s+/g, ' ').trim() ?? null,
    scroll: Math.round(scrollY),
  };
}

/** The state of every field, by id or name. */
export function fields() {
  const entries = [...document.querySelectorAll('input, select, textarea')].map((field) => {
    const isTick = field.type === 'checkbox' || field.type === 'radio';
    const key = field.id || (isTick ? `${field.name}=${field.value}` : field.name);
    if (field.type === 'select-multiple') return [key, [...field.selectedOptions].map(({ value }) => value)];
    return [key, isTick ? field.checked : field.value];
  });
  return Object.fromEntries(entries);
}
