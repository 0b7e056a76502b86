import { isDisabled } from '../../../observers/eligible';
import { clickedBy } from '../../../observers/links';
import { defineFeature, navigate, type Kernel } from '../../../session';
import { isElement, listen } from '../../../shared/dom';
import { methodOf } from '../../../shared/forms';
import { serviceOf } from '../../contract';
import { manifest } from './manifest';

/** `spx-hydrate` and `spx-cache` on a button or a field that submits no form by itself. */
export const controls = /* @__PURE__ */ defineFeature(manifest, (kernel) => {
  kernel.defaultActions.listen('click', (event) => onClick(kernel, event));
  listen('input', (event) => onEdit(kernel, event), kernel.signal);
  listen('change', (event) => onEdit(kernel, event), kernel.signal);
});

function onClick(kernel: Kernel, event: MouseEvent): void {
  const { directives } = kernel;
  const { button } = clickedBy(event);
  const isMarked = (directives.get(button, 'hydrate') ?? directives.get(button, 'cache')) !== undefined;
  if (!button || !isMarked || isDisabled(button, kernel)) return;

  const options = kernel.visitOptions.read(button);
  const intent = { url: new URL(location.href), options, element: button, event };
  const { key } = kernel.shown.page;
  if (options.hydrate) void navigate(kernel, intent);
  else if (options.cache === 'reset') void navigate(kernel, { ...intent, type: 'reload' });
  else if (options.cache === 'update') serviceOf(kernel, 'capture')?.save();
  else if (options.cache === 'restore') serviceOf(kernel, 'persist')?.keep(key);
  else if (options.cache === 'clear') kernel.purge();
  else if (options.cache === false) kernel.purge([key]);
}

function onEdit(kernel: Kernel, event: Event): void {
  const [target] = event.composedPath();
  if (!isElement(target) || !target.matches('input,select,textarea')) return;
  if (kernel.directives.get(target, 'hydrate') === undefined || isDisabled(target, kernel)) return;
  const field = target as HTMLInputElement;
  const { form } = field;
  const method = form ? methodOf(form) : 'GET';
  // A POST waits until the edit is finished. A GET follows each keystroke.
  if (event.type !== (method === 'POST' ? 'change' : 'input') || method === 'DIALOG') return;

  const options = kernel.visitOptions.read(field);
  if (!options.hydrate) return;
  if (form) serviceOf(kernel, 'forms')?.submitFor(form, field, event);
  else void navigate(kernel, { url: addressWith(field), options, element: field, event });
}

/** The current address, with the field's value in its query. */
function addressWith({ name, value, type, checked }: HTMLInputElement): URL {
  const url = new URL(location.href);
  if (!name) return url;
  if (type === 'checkbox' && !checked) url.searchParams.delete(name, value);
  else url.searchParams.set(name, value);
  return url;
}
