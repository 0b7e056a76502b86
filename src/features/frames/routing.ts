// Which links and forms belong to which frame.
import type { Intent, VisitOptions } from '../../session';
import { oneOf } from '../../shared/directives';
import { listen } from '../../shared/dom';
import { formSetting } from '../../shared/forms';
import { withoutHash } from '../../shared/url';
import type { Session } from '../contract';
import { find, isFrame, selectorOf } from './markup';
import type { Places } from './places';

const WHOLE_WINDOW = ['_top', '_parent'];

/** Makes each visit from within a frame, or aimed at one, a visit of that frame. */
export function routeToFrames(session: Session, places: Places): void {
  session.use('navigate', (intent, next) => {
    const frame = frameFor(session, intent);
    if (frame) Object.assign(intent.options, optionsFor(session, places, intent, frame));
    return next();
  });
  // A server that cuts its replies would otherwise be asked again on the click.
  session.on('prefetch', (page, link) => {
    const frame = link && session.directives.get(link, 'target') === undefined && frameAround(session, link);
    if (frame) page.fragments = [selectorOf(frame)];
  });
  listen('submit', (event) => optIn(session, event), session.signal);
}

function frameFor(session: Session, { options, type, element, submitter }: Intent): Element | undefined {
  const { target, hydrate, append, prepend, replace } = options;
  const isForOthers = hydrate ?? append ?? prepend ?? (typeof replace === 'boolean' ? undefined : replace);
  if (options.frame || type === 'reload' || isForOthers !== undefined) return undefined;
  const [name, ...more] = [target ?? []].flat();
  if (!name) return element && frameAround(session, element, submitter);
  const named = more.length ? undefined : find(name);
  return named && isFrame(session, named) ? named : undefined;
}

/** The innermost frame around a link or form, unless something on the way there breaks out. */
function frameAround(session: Session, element: Element, submitter?: Element | null): Element | undefined {
  const { directives } = session;
  const target = formSetting(element, submitter, 'target')?.toLowerCase() ?? '';
  if (WHOLE_WINDOW.includes(target) || directives.get(submitter, 'frame') !== undefined) return undefined;
  const nearest = directives.closest(element, 'frame');
  return nearest && isFrame(session, nearest) ? nearest : undefined;
}

function optionsFor(session: Session, places: Places, intent: Intent, frame: Element): VisitOptions {
  const { url, form, options } = intent;
  const wanted = session.directives.read(frame, 'history', oneOf('', 'true', 'push', 'replace', 'false'));
  const usual = wanted === 'replace' ? wanted : wanted !== undefined && wanted !== 'false';
  const history = options.history ?? (options.replace === true && usual ? 'replace' : usual);
  // Another address is other content, which must not inherit what was typed into this one.
  const isRefresh = withoutHash(url) === places.of(frame)?.url;
  return { frame: selectorOf(frame), keep: options.keep ?? (!!form || !!options.method || isRefresh), history };
}

/** A frame's forms are ours whatever the `forms` option says. The mark leaves all other checks to the core. */
function optIn(session: Session, { target, submitter }: SubmitEvent): void {
  const { directives } = session;
  if (!(target instanceof HTMLFormElement) || directives.get(target, 'form') !== undefined) return;
  if (!frameAround(session, target, submitter)) return;
  const mark = directives.name('form');
  target.setAttribute(mark, '');
  setTimeout(() => target.removeAttribute(mark));
}
