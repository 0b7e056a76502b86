import { fieldsOf, isEdited, type Field } from '../../../morph/fields';
import type { Kernel, View } from '../../../session';
import { all } from '../../../shared/dom';
import { numbered } from '../../../shared/numbered';
import { isAntiForgeryToken } from '../../../shared/tokens';
import { provenanceOf, serviceOf } from '../../contract';

/**
 * Where Back puts the visitor's edits into a newer page, the hidden fields that they were made under come with them:
 * `<input type="hidden" name="lock_version" value="3">`. They are kept in memory only.
 */
export function keepHiddenFields(kernel: Kernel): void {
  const { history } = kernel;
  const saved = new WeakMap<View, Map<string, string>>();
  const save = (): void => {
    const view = provenanceOf(history.shown);
    const forms = view.draft
      ? all<HTMLFormElement>(document, 'form')
      : (serviceOf(kernel, 'refresh')?.editedForms() ?? []);
    saved.set(view, new Map(hiddenFieldsOf(forms).map(([key, { value }]) => [key, value])));
  };
  kernel.tap('leave', save);
  kernel.tap('afterMorph', ({ isTraversal }) => {
    const values = saved.get(history.shown.view);
    if (!isTraversal || !values?.size) return;
    const edited = all<HTMLFormElement>(document, 'form').filter((form) => fieldsOf(form).some((f) => isEdited(f)));
    for (const [key, field] of hiddenFieldsOf(edited)) field.value = values.get(key) ?? field.value;
  });
}

/** Forms that share an action are left out, as only their hidden fields tell which record each is for. */
function hiddenFieldsOf(forms: HTMLFormElement[]): [string, Field][] {
  const actionOf = (form: Element | null): string => form?.getAttribute('action') ?? '';
  const isUnique = (form: Element): boolean =>
    !forms.some((each) => each !== form && actionOf(each) === actionOf(form));
  const hidden = forms
    .filter(isUnique)
    .flatMap(fieldsOf)
    .filter((field) => field.type === 'hidden' && !isAntiForgeryToken(field));
  return numbered(hidden, ({ form, name }) => `${actionOf(form)} ${name}`);
}
