/** Has idle callbacks run as timers, since a busy machine may never be idle. Returns a function that waits for them. */
export async function alwaysIdle(tab) {
  await tab.evaluate(() => {
    window.requestIdleCallback = (callback) => setTimeout(callback);
    window.cancelIdleCallback = (handle) => clearTimeout(handle);
  });
  return () => tab.evaluate(() => new Promise((resolve) => setTimeout(resolve)));
}
