// The entry `spx-runtime/compat`: the kernel and the features, with the meanings that code written for SPX counts on.
import { assemble } from '../boot/spx';
import { manifest as components } from '../compat/components/manifest';
import { SpxDirectives } from '../compat/directives';
import { extendPage } from '../compat/page-record';
import { SpxHooks } from '../compat/hooks';
import { addMethods } from '../compat/methods';
import { resolveSpxOptions } from '../compat/options';
import { featuresWith, loadNavigation, usualForScripts } from '../features/list';
import type { Feature } from '../session';

export type { ComponentClass, ComponentEvent, Definition } from '../components/component';
export type { Events, FormOptions, HookContext, Options, Page, Spx } from '../compat/types';

const load = (): Promise<object> => import('../compat');

// Its own feature comes before the components, and so sees the page before any `unmount`.
const features = featuresWith<Feature, Feature>(
  [
    { name: 'compat', load, isWanted: () => true },
    { ...components, load },
  ],
  usualForScripts(),
);

const spx = assemble(
  { features, loadNavigation },
  {
    extendPage,
    resolveOptions: resolveSpxOptions,
    Directives: SpxDirectives,
    Hooks: SpxHooks,
  },
);

export default addMethods(spx);
