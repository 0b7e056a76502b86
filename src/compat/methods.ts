import type { Spx as PlainSpx } from '../boot/api';
import { findAll } from '../morph/fragments';
import type { VisitOptions } from '../session';
import type { Page as PlainPage } from '../shared/page';
import { toSelectors } from '../shared/selectors';
import type { Address } from '../shared/url';
import { sendData } from './form';
import { createHistory, createStore, readState } from './state';
import type { FormOptions, Methods, RenderCallback, Spx } from './types';

type Callback = (instance: object) => unknown;

/** Gives `spx` the methods that SPX has besides, or calls in another way. Each is made of the usual ones. */
export function addMethods(spx: PlainSpx): Spx {
  const plain = { ...spx };
  Object.assign(spx.dom, { raw });
  Object.assign(spx, {
    history: createHistory(plain),
    live: (names?: string | string[] | Callback, callback?: Callback) =>
      typeof names === 'function' ? findLive(plain, undefined, names) : findLive(plain, names, callback),
    form: (target: HTMLFormElement | Address, options?: FormOptions & VisitOptions) =>
      target instanceof Element ? plain.form(target, options) : sendData(plain, target, options),
    render: (url: Address, second: string | RenderCallback, callback?: RenderCallback) =>
      typeof second === 'string' ? render(plain, url, second, callback) : render(plain, url, undefined, second),
    capture: (selectors?: string | string[]) => capture(plain, selectors),
  });
  Object.defineProperties(spx, { $: { get: () => readState(plain) }, store: { value: createStore(plain) } });
  return spx as unknown as Spx;
}

function findLive(spx: Methods, names?: string | string[], callback?: Callback): object | object[] | null {
  if (typeof names === 'string') return spx.component(names, callback) ?? null;
  const instances = spx.live(names);
  for (const instance of instances) callback?.(instance);
  return instances;
}

function render(spx: Methods, url: Address, mode?: string, callback?: RenderCallback): Promise<PlainPage> {
  const edit = (current: Document, fetched: Document): VisitOptions | undefined => {
    const documents = callback?.length === 1 ? [fetched] : [current, fetched];
    const result: unknown = callback && Reflect.apply(callback, spx.session().page, documents);
    return result?.constructor === Object ? (result as VisitOptions) : undefined;
  };
  return mode ? spx.render(url, mode as 'push' | 'replace', edit) : spx.render(url, edit);
}

/** Saves at once, and resolves to the elements that it saved. */
async function capture(spx: Methods, names?: string | string[]): Promise<Element[]> {
  const { page, directives } = spx.session();
  spx.capture(names);
  const selectors = names ? toSelectors(names, directives) : page.fragments;
  return selectors.flatMap((selector) => findAll(document, selector));
}

/** The template as a text of HTML. Nothing is escaped. */
function raw(strings: TemplateStringsArray, ...values: unknown[]): string {
  const toHtml = (value: unknown): unknown => (value instanceof Element ? value.outerHTML : value);
  return String.raw({ raw: strings }, ...values.map((value) => [value].flat(Infinity).map(toHtml).join('')));
}
