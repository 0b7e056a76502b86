// What may cure a finding. None of it is suggested before it has been seen to work.
import type { Kind } from '../differences';
import type { Script } from '../protocol';
import { addOptions, fileNameOf, markScripts, type DropInOptions, type Edit } from './edits';

/** A difference, with the page that has it. */
export interface Fault {
  kind: Kind;
  script?: string;
  page: string;
  scripts: Script[];
}

export interface Trial {
  cure: string;
  edit?: Edit;
  /** The drop-in takes the place of `--boot` and `--script`. */
  usesDropIn?: boolean;
}

/** Gives nothing where it has nothing to try on these faults. */
type Proposal = (faults: Fault[]) => Trial | undefined;

const isFromRunningAgain = ({ kind }: Fault): boolean => kind === 'piled-listener' || kind === 'error';

/** The gentlest come first. */
export function proposalsFor(isDropIn: boolean, isAdded: boolean): Proposal[] {
  if (isDropIn) return [rerunKeptScripts, keepScripts, reloadScripts, ignorePages];
  return [rerunKeptScripts, rerunScripts, runScriptsOnce, ...(isAdded ? [useDropIn] : [])];
}

function rerunKeptScripts(faults: Fault[]): Trial | undefined {
  const kept = faults.flatMap(({ scripts }) => scripts.filter(({ runsOnce }) => runsOnce).map(({ url }) => url));
  return marking(namesOf(kept), 'true');
}

function rerunScripts(faults: Fault[]): Trial | undefined {
  return marking(culpritsOf(faults.filter((fault) => !isFromRunningAgain(fault))), 'true');
}

function runScriptsOnce(faults: Fault[]): Trial | undefined {
  return marking(culpritsOf(faults.filter(isFromRunningAgain)), 'false');
}

function useDropIn(): Trial {
  return { cure: 'Use the drop-in in place of spx().', usesDropIn: true };
}

function keepScripts(faults: Fault[]): Trial | undefined {
  const selector = selectorOf(culpritsOf(faults.filter(isFromRunningAgain)));
  return selector ? adding({ keepScripts: selector }) : undefined;
}

function reloadScripts(faults: Fault[]): Trial | undefined {
  const selector = selectorOf(culpritsOf(faults));
  return selector ? adding({ reloadScripts: selector }, ' Pages with such a script then get a full load.') : undefined;
}

function ignorePages(faults: Fault[]): Trial | undefined {
  // A path is a prefix, so that of the home page would switch the library off.
  const ignore = [...new Set(faults.map(({ page }) => new URL(page).pathname))].filter((path) => path !== '/');
  return ignore.length ? adding({ ignore }, ' Those pages then get a full load.') : undefined;
}

function marking(names: string[], value: string): Trial | undefined {
  if (!names.length) return undefined;
  return {
    cure: `Write spx-eval="${value}" on the tag of ${names.join(' and of ')}.`,
    edit: markScripts(names, value),
  };
}

function adding(options: DropInOptions, consequence = ''): Trial {
  return { cure: `Add ${JSON.stringify(options)} to the drop-in's options.${consequence}`, edit: addOptions(options) };
}

/** The scripts that are to blame, where the page has a tag for them. */
function culpritsOf(faults: Fault[]): string[] {
  return namesOf(faults.flatMap(({ script, scripts }) => scripts.find(({ url }) => url === script)?.url ?? []));
}

function namesOf(addresses: string[]): string[] {
  return [...new Set(addresses.map(fileNameOf))].filter(Boolean);
}

function selectorOf(names: string[]): string {
  return names.map((name) => `[src*='${name.replace(/['\\]/g, '\\$&')}']`).join();
}
