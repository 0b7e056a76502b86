// The entry `spx-runtime/compat`: the kernel and the features, with the meanings that code written for SPX counts on.
import { assemble } from '../assemble';
import * as features from '../features/all';
import { components } from './components';
import { SpxDirectives } from './directives';
import { compat } from './feature';
import { SpxHooks } from './hooks';
import { addMethods } from './methods';
import { resolveSpxOptions } from './options';

export type { ComponentClass, ComponentEvent, Definition } from '../components/component';
export type { Events, FormOptions, HookContext, Options, Page, Spx } from './types';

const spx = assemble(Object.values({ ...features, compat, components }), {
  resolveOptions: resolveSpxOptions,
  Directives: SpxDirectives,
  Hooks: SpxHooks,
});

export default addMethods(spx);
