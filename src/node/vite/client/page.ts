import { INLINE_MODULES } from '../names';

/** What is used here of `window.spx`. */
interface Library {
  session(): unknown;
  clear(): void;
  visit(url: string, options: object): Promise<{ outcome?: string }>;
  reload(): Promise<unknown>;
}

/** Gives a function that brings the page up to date. Each call waits for the last. */
export function pageUpdater(): () => void {
  let last = Promise.resolve();
  return () => {
    last = last.then(updatePage).catch(reportError);
  };
}

async function updatePage(): Promise<void> {
  const spx = runningLibrary();
  if (!spx) return location.reload();
  const modules = inlineModules();
  spx.clear();
  // The whole body, as a layout reaches beyond the fragments. A template with a mistake leaves the page as it is.
  const { outcome } = await spx.visit(location.href, { hydrate: 'body', targetError: false });
  if (outcome !== 'rendered') return;
  // Only this follows the head.
  await spx.reload();
  if (inlineModules() !== modules) location.reload();
}

function runningLibrary(): Library | undefined {
  const { spx } = globalThis as { spx?: Library };
  try {
    return spx?.session() ? spx : undefined;
  } catch {
    return undefined;
  }
}

function inlineModules(): string | undefined {
  return document.querySelector<HTMLMetaElement>(`meta[name=${INLINE_MODULES}]`)?.content;
}
