import { isDisabled, isForThisWindow, isPlainClick } from '../../observers/eligible';
import type { Kernel } from '../../session';
import { listen, matches } from '../../shared/dom';
import { actionOf, formSetting, methodOf } from '../../shared/forms';
import { navigationApi, onNavigate } from '../../shared/navigation';
import { serviceOf } from '../contract';
import type { FormsConfig } from './manifest';
import { submitForm } from './submit';

const OPT_INS = ['form', 'target', 'hydrate', 'append', 'prepend'];

/** Intercepts the submits that are ours, and empties the cache for the POSTs that are the browser's. */
export function observeForms(kernel: Kernel, config: FormsConfig): void {
  const { signal } = kernel;
  const isSending = (href?: string): boolean => kernel.traffic.isSending((visit) => visit.url.href === href);
  // With a modifier key the browser may send the form to a new tab, but the submit event does not tell of one.
  const modifiedClick = rememberForTask('click', signal, (event) => !isPlainClick(event));
  // Without the Navigation API, `form.submit()` looks like any other reading of the form, so the browser gets both.
  const reading = rememberForTask('formdata', signal, () => !navigationApi());

  kernel.defaultActions.listen('submit', (event) => {
    const form = event.target as HTMLFormElement;
    const submitter = event.submitter ?? undefined;
    if (!isReadableSubmit(event, form)) return;
    matchEncoding(form, kernel.shown.encoding);
    const isPost = methodOf(form, submitter) === 'POST';
    const mayBePlanned = (isPost && reading.has(form)) || (!!submitter && modifiedClick.has(submitter));
    // The browser would not know that it repeats a submit which is in flight.
    const isBrowsers = mayBePlanned && !isSending(actionOf(form, submitter)?.href);
    if (!isBrowsers && isOurs(kernel, config, form, submitter)) {
      event.preventDefault();
      void submitForm(kernel, form, { event, submitter });
    } else if (isPost) {
      kernel.purge();
    }
  });

  // `form.submit()` fires no `submit` event. A handler may call it on a form that is being
  // submitted anyway, and the browser would then send only one of the two.
  onNavigate((event) => {
    if (!event.formData) return;
    if (isSending(event.destination.url)) event.preventDefault();
    else kernel.purge();
  }, signal);
}

/** A set that holds the targets of such an event until the task in which it fired has ended. */
function rememberForTask<Type extends keyof WindowEventMap>(
  type: Type,
  signal: AbortSignal,
  counts: (event: WindowEventMap[Type]) => boolean,
): Set<EventTarget> {
  const targets = new Set<EventTarget>();
  const remember = (event: WindowEventMap[Type]): void => {
    if (!counts(event)) return;
    for (const target of event.composedPath()) targets.add(target);
    setTimeout(() => targets.clear());
  };
  listen(type, remember, signal);
  return targets;
}

function isReadableSubmit(event: SubmitEvent, form: HTMLFormElement): boolean {
  // An event that a script only dispatched submits nothing.
  if (!event.isTrusted || !form.isConnected) return false;
  // Fields with these names leave no way to read the form.
  return !Object.hasOwn(form, 'getAttribute') && !Object.hasOwn(form, 'hasAttribute');
}

/** The browser encodes a form as its document is encoded, and that is still the first page. */
function matchEncoding(form: HTMLFormElement, encoding?: string): void {
  if (!encoding || encoding === document.characterSet.toLowerCase() || form.hasAttribute('accept-charset')) return;
  form.setAttribute('accept-charset', encoding);
}

function isOurs(kernel: Kernel, config: FormsConfig, form: HTMLFormElement, submitter?: HTMLElement): boolean {
  const { directives } = kernel;
  const method = methodOf(form, submitter);
  const elements = submitter ? [form, submitter] : [form];
  if (directives.word(form, 'form') === 'false' || elements.some((each) => isDisabled(each, kernel))) return false;

  const optsIn = elements.some((element) => OPT_INS.some((name) => directives.isOn(element, name)));
  const isCovered = config.forms === 'all' || (config.forms === 'get' && method === 'GET');
  if (!optsIn && !(isCovered && matches(form, config.formSelector))) return false;

  const isUtf8 = /^\s*(utf-?8|utf-16)/i.test(form.getAttribute('accept-charset') || document.characterSet);
  const isPlain = method !== 'DIALOG' && isUtf8 && isForThisWindow(formSetting(form, submitter, 'target'));
  const action = actionOf(form, submitter);
  if (!isPlain || !action || !kernel.intercepts(action)) return false;
  return serviceOf(kernel, 'csp')?.allowsSubmit() ?? true;
}
