import { withAncestors } from '../../../morph/arrange';
import {
  editedFields,
  editorsWithText,
  FIELDS,
  hasEditorText,
  isEdited,
  type Field,
  type FieldValues,
} from '../../../morph/fields';
import type { Kernel, Visit } from '../../../session';
import { all, within } from '../../../shared/dom';
import { namesakesOf } from '../../../shared/forms';

const TEXT_FIELDS = 'textarea,input:read-write:not([type=number i])';

/** Knows which forms a refresh must leave as they are. */
export class EditedForms {
  readonly #kernel: Kernel;
  /** The server has written the input into these, where it no longer counts as typed: with errors, or in a next step. */
  readonly #refused = new WeakSet<HTMLFormElement>();
  /** The submits that were answered with a refresh, whose forms still show the errors of an earlier try. */
  readonly #refreshed = new WeakSet<Visit>();
  /** What each live search has filled with results that the page's own address does not give. */
  readonly #results = new WeakMap<HTMLFormElement, string[]>();

  constructor(kernel: Kernel) {
    this.#kernel = kernel;
    const redirected = new WeakSet<Visit>();
    kernel.tap('afterMorph', (visit, { incoming }, { roots }) => {
      if (incoming?.reply.redirected) redirected.add(visit);
      else if (visit.inPlace) this.#noteUpdate(visit, roots);
    });
    kernel.tap('end', (visit) => this.#noteAnswer(visit, redirected.has(visit) || this.#refreshed.has(visit)));
  }

  /** The forms with unsent or refused edits, and those that are being sent. */
  forms(): HTMLFormElement[] {
    const { traffic, edits } = this.#kernel;
    const isUnsent = (field: Field): boolean => field.validity.badInput || (isEdited(field) && edits.isUnsaved(field));
    // Each field is asked for its form: a form with a field outside it would search the whole page for its fields.
    const unsent = all<Field>(document, FIELDS).filter((field) => field.form && isUnsent(field));
    const edited = new Set<Node | null>([
      ...unsent.map(({ form }) => form),
      ...withAncestors(editorsWithText(document)),
    ]);
    return all<HTMLFormElement>(document, 'form').filter(
      (form) => edited.has(form) || this.#refused.has(form) || traffic.isSending((visit) => visit.form === form),
    );
  }

  accept(visit: Visit): void {
    this.#refreshed.add(visit);
    this.#noteAnswer(visit, true);
  }

  /** Selectors for what must stay in step with these forms. */
  resultsOf(forms: HTMLFormElement[]): string[] {
    return forms.flatMap((form) => this.#results.get(form) ?? []);
  }

  /** Whether the page holds any edits, in a form or not. */
  exist(): boolean {
    return this.forms().length > 0 || editedFields().some(({ form }) => !form) || hasEditorText(document);
  }

  #noteUpdate({ form, isUnsafe, history, page, submitted }: Visit, roots: Element[]): void {
    if (form && !isUnsafe) this.#results.set(form, history || page.type !== 'hydrate' ? [] : page.fragments);
    if (!isUnsafe) return;
    const forms = roots.flatMap((root) => within<HTMLFormElement>(root, 'form'));
    for (const each of forms) if (carriesText(each, '[type=hidden i]', submitted)) this.#refused.add(each);
  }

  #noteAnswer({ form, isUnsafe, page, submitted }: Visit, isAccepted: boolean): void {
    if (!form || !isUnsafe || !page.status) return;
    // The reply may have put another element in the form's place.
    const successors = form.isConnected ? [form] : namesakesOf(form, document);
    for (const each of successors) {
      const isRefused = page.status >= 400 || (!isAccepted && showsErrors(each, submitted));
      if (isRefused) this.#refused.add(each);
      else this.#refused.delete(each);
    }
  }
}

/** Some frameworks send a form's errors with status 200, and all that tells is that the text has come back. */
function showsErrors(form: HTMLFormElement, submitted: FieldValues): boolean {
  return (
    all(form, '[aria-invalid=true i]').length > 0 || carriesText(form, `${TEXT_FIELDS},[type=hidden i]`, submitted)
  );
}

/** Whether one of these fields has come from the server with a text that the visitor sent. */
function carriesText(form: HTMLFormElement, selector: string, submitted: FieldValues): boolean {
  const texts = [...submitted].flatMap(([field, value]) => (value && field.matches(TEXT_FIELDS) ? value : []));
  return all<HTMLInputElement>(form, selector).some(({ defaultValue }) => texts.includes(defaultValue));
}
