const VALUE_TAGS = ['input', 'textarea', 'select', 'progress', 'meter'];

/** Whether `spx-bind` sets the element's value, and not its text. */
export function showsValue(element: Element): boolean {
  return VALUE_TAGS.includes(element.localName);
}

/** Shows a value in an `spx-bind` element, never as markup. */
export function showBound(element: Element, value: unknown, text: string): void {
  const input = element as HTMLInputElement;
  const property = showsValue(element) ? 'value' : 'textContent';
  if (input.type === 'checkbox') input.checked = Boolean(value);
  else if (input.type === 'radio') input.checked = input.value === text;
  else if (input[property] !== text) input[property] = text;
}
