// Which links and forms belong to which frame.
import type { Intent, Kernel, VisitOptions } from '../../session';
import { oneOf } from '../../shared/directives';
import { listen } from '../../shared/dom';
import { toList } from '../../shared/lists';
import { withoutHash } from '../../shared/url';
import { find, frameAround, isFrame, selectorOf } from './markup';
import type { Places } from './places';
import { nameFrame } from './replies';

/** A frame, or else the fragments of a visit. */
interface Destination {
  frame?: Element;
  target?: VisitOptions['target'];
}

/** Makes each visit from within a frame, or aimed at one, a visit of that frame. */
export function routeToFrames(kernel: Kernel, places: Places): void {
  const { hooks, signal } = kernel;
  kernel.use('navigate', (intent, next) => {
    if (isForOthers(intent)) return next();
    const { frame, target } = destinationOf(kernel, intent);
    intent.options.target = target;
    if (frame) Object.assign(intent.options, optionsFor(kernel, places, intent, frame));
    return next();
  });
  // A server that cuts its replies would otherwise be asked again on the click.
  hooks.on(
    'prefetch',
    (page, element) => {
      const { frame } = destinationOf(kernel, { element, options: kernel.visitOptions.read(element) });
      if (!frame) return;
      page.fragments = [selectorOf(frame)];
      nameFrame(page, frame);
    },
    signal,
  );
  listen('submit', (event) => optIn(kernel, event), signal);
}

/** Whether the intent says by itself what is to change. */
function isForOthers({ options, type }: Intent): boolean {
  const { frame, hydrate, append, prepend, replace } = options;
  const named = frame ?? hydrate ?? append ?? prepend ?? (typeof replace === 'boolean' ? undefined : replace);
  return type === 'reload' || named !== undefined;
}

/** A link's own `spx-target` outranks that of its frame. */
function destinationOf(
  kernel: Kernel,
  intent: Pick<Intent, 'options' | 'element' | 'form' | 'submitter'>,
): Destination {
  // A draft has only its form.
  const { options, form, element = form, submitter } = intent;
  const own = element && frameAround(kernel, element, submitter);
  const target = options.target ?? kernel.visitOptions.read(own).target;
  const [name = '_self', ...more] = toList(target);
  if (name === '_top') return {};
  if (name === '_self') return { frame: own };
  if (name === '_parent') return { frame: own?.parentElement ? frameAround(kernel, own.parentElement) : undefined };
  const named = more.length ? undefined : find(name);
  return { target, frame: named && isFrame(kernel, named) ? named : undefined };
}

function optionsFor({ directives }: Kernel, places: Places, intent: Intent, frame: Element): VisitOptions {
  const { url, form, options } = intent;
  const wanted = directives.read(frame, 'history', oneOf('', 'true', 'push', 'replace', 'false'));
  const usual = wanted === 'replace' ? wanted : wanted !== undefined && wanted !== 'false';
  const history = options.history ?? (options.replace === true && usual ? 'replace' : usual);
  // Another address is other content, which must not inherit what was typed into this one.
  const isRefresh = withoutHash(url) === places.of(frame)?.url;
  return { frame: selectorOf(frame), keep: options.keep ?? (!!form || !!options.method || isRefresh), history };
}

/** A frame's forms are ours whatever the `forms` option says. The mark leaves all other checks to `forms`. */
function optIn(kernel: Kernel, { target, submitter }: SubmitEvent): void {
  const { directives } = kernel;
  if (!(target instanceof HTMLFormElement) || directives.get(target, 'form') !== undefined) return;
  if (!frameAround(kernel, target, submitter)) return;
  const mark = directives.name('form');
  target.setAttribute(mark, '');
  setTimeout(() => target.removeAttribute(mark));
}
