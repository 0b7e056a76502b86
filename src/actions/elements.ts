import { formSetting } from '../shared/forms';

export function isPost(element: Element, submitter?: Element): boolean {
  return element.matches('form') && formSetting(element, submitter, 'method')?.toUpperCase() === 'POST';
}
