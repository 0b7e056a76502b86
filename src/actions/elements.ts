import { methodOf } from '../shared/forms';

export function isPost(element: Element, submitter?: Element): boolean {
  return element.matches('form') && methodOf(element, submitter) === 'POST';
}

export function isSubmitButton(element: Element): boolean {
  const { form, type } = element as HTMLButtonElement;
  return !!form && /submit|image/.test(type);
}

/** Whether a click asks for a new tab, a window or a download. */
export function isModified(event: Event): boolean {
  const { ctrlKey, metaKey, shiftKey, altKey } = event as MouseEvent;
  return ctrlKey || metaKey || shiftKey || altKey;
}
