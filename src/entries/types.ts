// The types that the main entry and `core` both export.
export type { Config, Options, Plugin, Ready, Session, Spx, SpxEventMap } from '../boot/api';
export type { ComponentClass, ComponentEvent, Definition, HookContext } from '../components/component';
export type { ComponentInfo } from '../components/reconcile';
export type { Registrable } from '../components/registry';
export type { Editor, Http, HttpError, HttpOptions } from '../features/contract';
export type { Engine, EngineRules } from '../morph/engine';
export type { CachedPage, Source } from '../session';
export type { Steps } from '../session';
export type { Intent, Loaded, PageRequest, Reply, Visit, VisitOptions } from '../session';
export type { Middleware } from '../shared/chain';
export type { BeforeSwap, EventDetails, EventName, Events, Listener } from '../shared/hooks';
export type { Outcome, Page, PageType } from '../shared/page';
