import { editedFields, type Field } from '../../../morph/fields';
import type { Kernel, View } from '../../../session';
import { all, attributeOf } from '../../../shared/dom';
import { groupByKey } from '../../../shared/groups';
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
    const edited = new Set(editedFields().flatMap(({ form }) => form ?? []));
    for (const [key, field] of hiddenFieldsOf([...edited])) field.value = values.get(key) ?? field.value;
  });
}

/** Forms that share an action are left out, as only their hidden fields tell which record each is for. */
function hiddenFieldsOf(forms: HTMLFormElement[]): [string, Field][] {
  const actionOf = (form: Element | null): string => (form && attributeOf(form, 'action')) ?? '';
  const byAction = groupByKey(forms, (form) => `action ${actionOf(form)}`);
  const unique = new Set<Element | null>([...byAction.values()].filter((group) => group.length === 1).flat());
  const hidden = all<HTMLInputElement>(document, 'input[type=hidden i]').filter(
    (field) => unique.has(field.form) && !isAntiForgeryToken(field),
  );
  return numbered(hidden, ({ form, name }) => `${actionOf(form)} ${name}`);
}
