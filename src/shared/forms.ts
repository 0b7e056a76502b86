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
