import { methodOf } from '../../shared/forms';

export function isForm(element: Element): element is HTMLFormElement {
  return element.matches('form');
}

export function isPostForm(element: Element, submitter?: Element): boolean {
  return isForm(element) && methodOf(element, submitter) === 'POST';
}
