// Lets a test skip ahead of the page's timers, to show that none of them does anything.

/** Runs in the page. Timers still fire by themselves, but are listed. */
function install() {
  if (window.advanceClock) return;
  const { setTimeout: start, clearTimeout: stop } = window;
  const timers = new Map();
  let skipped = 0;
  const now = () => new Event('').timeStamp + skipped;

  window.clearTimeout = (id) => {
    timers.delete(id);
    stop(id);
  };
  window.setTimeout = (callback, ms = 0, ...args) => {
    const fire = () => {
      clearTimeout(id);
      callback(...args);
    };
    const id = start(fire, ms);
    timers.set(id, { due: now() + ms, fire });
    return id;
  };
  window.advanceClock = async (ms) => {
    const end = now() + ms;
    for (;;) {
      // Observers report with a frame, and what waits for idle time runs ahead of this callback.
      await new Promise((resolve) => requestAnimationFrame(() => (window.requestIdleCallback ?? start)(resolve)));
      const [next] = [...timers.values()].filter(({ due }) => due <= end).sort((a, b) => a.due - b.due);
      if (!next) return;
      skipped += Math.max(0, next.due - now());
      next.fire();
    }
  };
}

/** For the head of a page whose timers start as it loads. */
export const CLOCK_SCRIPT = `<script>(${install})()</script>`;

/** For the timers that the page sets from now on. */
export const installClock = (tab) => tab.evaluate(install);

/** Fires at once, and in order, the timers that are due within `ms`. It does not wait for rest. */
export const advanceClock = (tab, ms) => tab.evaluate((wait) => window.advanceClock(wait), ms);
