import type { Feature, Manifest, Navigation } from '../session';
import { dom } from './dom';
import { manifest as actions } from './actions/manifest';
import { manifest as earlyDisplay } from './early-display/manifest';
import { manifest as forms } from './forms/manifest';
import { manifest as upload } from './forms/upload/manifest';
import { manifest as frames } from './frames/manifest';
import { manifest as http } from './http/manifest';
import { manifest as intersect } from './intersect/manifest';
import { manifest as activeLinks } from './navigation/active-links/manifest';
import { manifest as capture } from './navigation/capture/manifest';
import { manifest as components } from './navigation/components/manifest';
import { manifest as csp } from './navigation/csp/manifest';
import { manifest as deployment } from './navigation/deployment/manifest';
import { manifest as lookahead } from './navigation/lookahead/manifest';
import { manifest as outdated } from './navigation/outdated/manifest';
import { manifest as persist } from './navigation/persist/manifest';
import { manifest as prefetch } from './navigation/prefetch/manifest';
import { manifest as progress } from './navigation/progress/manifest';
import { manifest as restore } from './navigation/restore/manifest';
import { manifest as unsaved } from './navigation/unsaved/manifest';
import { manifest as proximity } from './proximity/manifest';
import { manifest as streams } from './streams/manifest';
import { manifest as targetError } from './target-error/manifest';
import { manifest as append } from './update/append/manifest';
import { manifest as controls } from './update/controls/manifest';
import { manifest as update } from './update/in-place/manifest';
import { manifest as patch } from './update/in-place/patch/manifest';

// The files that hold several features. Those of one file start together.
export const loadNavigation = (): Promise<Navigation> => import('./navigation');
const loadForms = (): Promise<object> => import('./forms');
const loadUpdate = (): Promise<object> => import('./update');

/**
 * The built-in features. An earlier one wraps the steps of a later one, and hears of each moment before it, whenever
 * their code comes. Plugins follow them all. An entry says what sees to components, and what to a page's scripts.
 */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the options' types are inferred from it
export const featuresWith = <One extends Feature, Other extends Feature>(forComponents: One[], forScripts: Other[]) =>
  [
    dom,
    staged(http, () => import('./http')),
    staged(activeLinks, loadNavigation),
    staged({ name: 'doubleClicks' }, loadNavigation),
    // Before `frames`, which leaves alone the links that this gives a target.
    staged(append, loadUpdate),
    // Around `prefetch`, whose reply it may find to be for another cookie.
    staged({ name: 'caching' }, loadNavigation),
    // Before `components`, so that it saves the page before any of them unmounts.
    staged(capture, loadNavigation),
    ...forComponents,
    staged(controls, loadUpdate),
    // Before all that read which of a plan's scripts are to run.
    staged(csp, loadNavigation),
    staged(deployment, loadNavigation),
    // Around all others that run scripts, which wait for its frame.
    staged({ name: 'fold' }, loadNavigation),
    // Before `outdated`, which hears only of the submits that this leaves to the browser.
    staged(forms, loadForms),
    staged(intersect, () => import('./intersect')),
    staged(lookahead, loadNavigation),
    staged(outdated, loadNavigation),
    staged(patch, loadUpdate),
    staged(persist, loadNavigation),
    staged(prefetch, loadNavigation),
    staged(progress, loadNavigation),
    staged(proximity, () => import('./proximity')),
    staged({ name: 'refresh' }, loadNavigation),
    staged(restore, loadNavigation),
    staged({ name: 'retry' }, loadNavigation),
    // After `csp` has vetted the scripts and `fold` has painted.
    // Inside `forms` and `prefetch`, whose requests may be answered early.
    ...forScripts,
    staged(targetError, () => import('./target-error')),
    staged(unsaved, loadNavigation),
    staged(update, loadUpdate),
    staged(upload, loadForms),
    // After all that look at the page as it is left.
    staged({ name: 'leftovers' }, loadNavigation),
    // Around `answers`, which takes a message out of its way.
    staged(frames, () => import('./frames')),
    staged({ name: 'answers' }, loadNavigation),
    staged(streams, () => import('./streams')),
    staged(actions, () => import('./actions')),
    // Inside `frames`, which tells which visits are a frame's.
    staged({ name: 'coalesce' }, loadNavigation),
    // As a tuple it keeps each feature's type, from which those of the options are made.
  ] satisfies [unknown, ...unknown[]];

/** For an entry in which scripts run once. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- as above
export const usualForScripts = () =>
  [
    ...(DEVELOPMENT ? [staged({ name: 'scriptHints', isWanted: () => true }, () => import('./script-hints'))] : []),
    staged(earlyDisplay, () => import('./early-display')),
  ] satisfies [...unknown[], unknown];

export const FEATURES = /* @__PURE__ */ (() => featuresWith([staged(components, loadNavigation)], usualForScripts()))();

function staged<Config extends object, Api extends object, Early>(
  manifest: Manifest<Config, Api, Early>,
  load: () => Promise<object>,
): Feature<Config, Api, Early> {
  return { ...manifest, load };
}
