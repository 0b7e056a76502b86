import { optionError, rulesLike, withDefaults, type Rules } from '../../shared/options';
import { announceUrl, isPage, isUnchanged, markNotModified, markPartial, vary, type Head } from './head';
import { beforeHead, headOf, requestHeadOf, type Middleware, type NodeResponse } from './node';
import { checkServerOptions, OWNER } from './options';
import { CONTAINER, FRAGMENTS, type RequestHead } from './request';

export interface PjaxOptions {
  /** `'layout'` renders the view with its layout off. `'view'` renders another view. */
  strategy?: 'layout' | 'view';
  /** The name of that other view. */
  view?: string;
  /** The request header that asks for bare content. */
  header?: string;
  /** The name of the flag on the request and in `res.locals`. */
  flagKey?: string;
  /** The local that names the layout. */
  layoutKey?: string;
  /** The layout of whole pages whose locals name none. */
  defaultLayout?: string;
  /** The layout for a pjax request, in place of none. `'{name}.pjax{ext}'` stands beside that of the whole page. */
  pjaxLayout?: string;
  /** The name of the method on the response. It may be `'render'`. */
  method?: string;
  /** Let shared caches store bare content. Only for caches that obey `Vary`. */
  sharedCache?: boolean;
}

type Settings = Required<PjaxOptions>;
type Locals = Record<string, unknown>;
type Rendered = (error: Error, html: string) => void;

export interface RenderingResponse extends NodeResponse {
  app: { get(setting: string): unknown; locals?: Locals };
  locals: Locals;
  render(view: string, locals?: object, callback?: Rendered): void;
}

declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- The place that Express's types leave for additions.
  namespace Express {
    interface Request {
      /** Set by `expressPjax()`. */
      isPjax: boolean;
    }
    interface Response {
      /** Added by `expressPjax()`: `render`, without the layout for a pjax request. */
      pjax(view: string, locals?: object | Rendered, callback?: Rendered): void;
    }
  }
}

const DEFAULTS: Settings = {
  strategy: 'layout',
  view: '{name}.pjax{ext}',
  header: 'X-PJAX',
  flagKey: 'isPjax',
  layoutKey: 'layout',
  defaultLayout: '',
  pjaxLayout: '',
  method: 'pjax',
  sharedCache: false,
};
const RULES: Rules = { ...rulesLike(DEFAULTS), strategy: '"layout"|"view"' };

/** Express middleware that adds `req.isPjax` and `res.pjax(view, locals)`, to skip the layout altogether. */
export function expressPjax(options: PjaxOptions = {}): Middleware<RenderingResponse> {
  checkServerOptions(options, RULES);
  const settings = withDefaults(DEFAULTS, options);
  if (!/^[\w-]+$/.test(settings.header)) throw optionError('header', 'the name of a header', OWNER);

  return (request, response, next) => {
    const requestHead = requestHeadOf(request);
    const isPjax = !!requestHead.header(settings.header);
    const pjax = createRender(response, settings, isPjax);
    Object.assign(request, { [settings.flagKey]: isPjax });
    Object.assign(response, { [settings.method]: pjax });
    response.locals[settings.flagKey] = isPjax;

    // For every page, as any handler or template may have read the flag.
    beforeHead(response, () => {
      const head = headOf(response);
      vary(head, [settings.header, CONTAINER]);
      if (isPjax && isPage(head)) markBare(requestHead, head, settings.sharedCache);
      return true;
    });
    next();
  };
}

type Render = (view: string, locals?: Locals | Rendered, callback?: Rendered) => void;

/** Makes `res.pjax`. */
function createRender(response: RenderingResponse, settings: Settings, isPjax: boolean): Render {
  const { strategy, layoutKey, defaultLayout, pjaxLayout, method } = settings;
  const original = response.render;

  const bareLayout = (given: unknown): string | false => {
    const { app } = response;
    const layout = given ?? app.locals?.[layoutKey] ?? app.get('layout');
    if (!pjaxLayout || layout === false) return false;
    return pjaxView(layout && typeof layout === 'string' ? layout : 'layout', pjaxLayout, response);
  };
  const withLayout = (locals?: Locals): Locals => {
    const layout = locals?.[layoutKey] ?? response.locals[layoutKey] ?? (defaultLayout || undefined);
    if (isPjax) return { ...locals, [layoutKey]: bareLayout(layout) };
    return layout === undefined ? { ...locals } : { ...locals, [layoutKey]: layout };
  };
  return (view, locals, callback) => {
    const name = isPjax && strategy === 'view' ? pjaxView(view, settings.view, response) : view;
    // Layout engines replace `render`, perhaps after this middleware has run.
    const render = method === 'render' ? original : response.render;
    if (typeof locals === 'function') render.call(response, name, withLayout(), locals);
    else render.call(response, name, withLayout(locals), callback);
  };
}

function markBare(request: RequestHead, head: Head, sharedCache: boolean): void {
  const variant = `bare ${request.header(CONTAINER)}`;
  const unchanged = isUnchanged(request, head, variant);
  markPartial(head, variant, sharedCache);
  if (!request.header(FRAGMENTS)) announceUrl(request, head);
  if (unchanged) markNotModified(head);
}

function pjaxView(view: string, pattern: string, { app }: RenderingResponse): string {
  // Express would take the `.pjax` of a name without an extension for the engine.
  const engine = String(app.get('view engine') ?? '').replace(/^(?=[^.])/, '.');
  const [, folder = '', name = '', ext = engine] = /^(.*[/\\])?(.*?)(\.[^.]*)?$/s.exec(view) ?? [];
  return folder + pattern.replace(/\{(name|ext)\}/g, (_, key) => (key === 'name' ? name : ext));
}
