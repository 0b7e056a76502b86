import { isElement, listen, matches } from '../shared/dom';
import { actionOf, formSetting, methodOf } from '../shared/forms';
import { navigationApi, onNavigate } from '../shared/navigation';
import type { Defaults } from './defaults';
import { isDisabled, isForThisWindow, isPlainClick } from './eligible';
import type { ObserverHost } from './host';

export function observeForms(host: ObserverHost, defaults: Defaults): void {
  const { directives, signal } = host;
  let justRead: EventTarget | null = null;
  let modifiedClick: EventTarget[] = [];

  const onSubmit = (event: SubmitEvent): void => {
    const form = event.target as HTMLFormElement;
    // An event that a script only dispatched submits nothing.
    if (!event.isTrusted || !form.isConnected) return;
    // Fields with these names leave no way to read the form.
    if (['getAttribute', 'hasAttribute'].some((name) => Object.hasOwn(form, name))) return;
    // The browser encodes a form as its document is encoded, and that is still the first page.
    const encoding = host.encoding();
    if (encoding && encoding !== document.characterSet.toLowerCase() && !form.hasAttribute('accept-charset')) {
      form.setAttribute('accept-charset', encoding);
    }
    const isPost = methodOf(form, event.submitter) === 'POST';
    const mayBePlanned = isPost && justRead === form;
    // The browser would not know that it repeats a submit which is in flight.
    const isBrowsers =
      (mayBePlanned || modifiedClick.includes(event.submitter!)) &&
      !host.isSending(`${actionOf(form, event.submitter)}`);
    if (!isBrowsers && isOurs(form, event.submitter, host)) {
      event.preventDefault();
      host.submit(form, event);
    } else if (isPost) host.purge();
  };

  const onEdit = (event: Event): void => {
    const field = event.composedPath()[0];
    if (!isElement(field) || !field.matches('input,select,textarea') || directives.get(field, 'hydrate') === undefined)
      return;
    const { form } = field as HTMLInputElement;
    // A POST waits until the edit is finished. A GET follows each keystroke.
    const trigger = form && methodOf(form) === 'POST' ? 'change' : 'input';
    if (event.type === trigger && !isDisabled(field, host)) host.control(field as HTMLInputElement, event);
  };

  // `form.submit()` fires no `submit` event. A handler may call it on a form that is being
  // submitted anyway, and the browser would then send only one of the two.
  onNavigate((event) => {
    if (event.formData && host.isSending(event.destination.url)) event.preventDefault();
    else if (event.formData) host.purge();
  }, signal);
  // Without the Navigation API that call looks like any other reading of the form, so the browser gets both.
  const onRead = ({ target }: Event): void => {
    justRead = target;
    setTimeout(() => (justRead = null));
  };

  // With a modifier key the browser may send the form to a new tab, but the submit event does not tell of one.
  const onClick = (event: MouseEvent): void => {
    if (isPlainClick(event)) return;
    modifiedClick = event.composedPath();
    setTimeout(() => (modifiedClick = []));
  };

  listen('click', onClick, signal);
  if (!navigationApi()) listen('formdata', onRead, signal);
  defaults.listen('submit', onSubmit);
  listen('input', onEdit, signal);
  listen('change', onEdit, signal);
}

function isOurs(form: HTMLFormElement, submitter: HTMLElement | null, host: ObserverHost): boolean {
  const { config, directives } = host;
  const method = methodOf(form, submitter);
  const action = actionOf(form, submitter);
  const elements = submitter ? [form, submitter] : [form];
  const optsIn = elements.some((element) =>
    ['form', 'target', 'hydrate', 'append', 'prepend'].some((name) => directives.isOn(element, name)),
  );
  const isChosen = (config.forms === 'all' || (config.forms && method === 'GET')) && matches(form, config.formSelector);
  const optsOut = directives.word(form, 'form') === 'false' || elements.some((element) => isDisabled(element, host));
  const isUtf8 = /^\s*(utf-?8|utf-16)/i.test(form.getAttribute('accept-charset') || document.characterSet);
  const isPlain = method !== 'DIALOG' && isUtf8 && isForThisWindow(formSetting(form, submitter, 'target'));
  return !!(optsIn || isChosen) && !optsOut && isPlain && !!action && host.takes(action);
}
