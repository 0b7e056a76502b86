// Vitest lets a helper fail the test that has called it. The name is in a variable so that no bundler follows it.
const VITEST = 'vitest';

interface Runner {
  onTestFinished(callback: () => void): void;
}

const { process } = globalThis as { process?: { env: Record<string, string | undefined> } };
const runner: Runner | undefined =
  process?.env.VITEST && (await import(/* @vite-ignore */ VITEST).catch(() => undefined));

/** Says whether the callback will be called. */
export function atEndOfTest(callback: () => void): boolean {
  try {
    runner?.onTestFinished(callback);
    return !!runner;
  } catch {
    // No test is running, as in `beforeAll`.
    return false;
  }
}
