import { Directives } from './directives';
import { all, idOf } from './dom';
import { toUrl } from './url';

/** Read from attributes, as a field named `action` or `method` shadows the form's property. */
export function formSetting(form: Element, submitter: Element | null | undefined, name: string): string | null {
  return submitter?.getAttribute(`form${name}`) ?? form.getAttribute(name);
}

export function methodOf(form: Element, submitter?: Element | null): string {
  const method = formSetting(form, submitter, 'method')?.toUpperCase();
  return method === 'POST' || method === 'DIALOG' ? method : 'GET';
}

export function actionOf(form: Element, submitter?: Element | null): URL | undefined {
  return toUrl(formSetting(form, submitter, 'action')?.trim() || location.href);
}

export function isSubmitButton(element: Element): boolean {
  const { form, type } = element as HTMLInputElement;
  return !!form && (type === 'submit' || type === 'image');
}

export function isSafe(method: string): boolean {
  return ['GET', 'HEAD', 'OPTIONS'].includes(method.toUpperCase());
}

/** The forms under the root that send to the same address. Of several, the one with the same id will do. */
export function namesakesOf(form: Element, root: ParentNode): HTMLFormElement[] {
  const addressOf = (each: Element): string => `${methodOf(each)} ${actionOf(each)?.href}`;
  const namesakes = all<HTMLFormElement>(root, 'form').filter((each) => addressOf(each) === addressOf(form));
  const named = namesakes.filter((each) => idOf(each) && idOf(each) === idOf(form));
  return named.length ? named : namesakes;
}

/** Whether each press of the button is meant to count: `<form spx-repeat>` or `<button spx-repeat>`. */
export function repeatsCount(
  directives: Directives,
  { form, submitter }: { form?: Element; submitter?: Element },
): boolean {
  const deciding = directives.get(submitter, 'repeat') === undefined ? form : submitter;
  return directives.isOn(deciding, 'repeat');
}
