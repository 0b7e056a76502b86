// A click, submit or edit that needs a directive waits for its code, and then happens once.
import { isPlainClick } from '../observers/eligible';
import type { Boot, Feature } from '../session';
import { isElement, matches } from '../shared/dom';
import { hasMarkup, isMarkup } from '../shared/signs';

/** The directives that the kernel itself reads on a link, a form or its button. */
const KERNEL_HOLDS =
  ':is(a,area,form,button,input):is([spx-target],[spx-target-redirect],[spx-replace],[spx-history],[spx-head],[spx-scroll],[spx-position],[spx-cache])';

/** A click in these is no click on their directives, which are for a submit or an edit. */
const FIELDS_AND_FORMS = 'form,select,textarea,input:not([type=button i],[type=submit i])';

/** Stops an event whose holder lacks its code, and calls `repeat` once that has come. */
type Hold = (event: Event, holder: Element | undefined, repeat: () => void) => void;

function createHold(boot: Boot): Hold {
  const { features, directives } = boot;
  /** The last event of each type that waits on each element. A second click does not become a second request. */
  const waiting = new WeakMap<Element, Record<string, Event>>();

  return (event, holder, repeat) => {
    // `<a spx-target="#cart">` may be aimed at a frame, so it waits for all that the page needs.
    const loading = holder && features.ensureEach((feature) => isNeeded(boot, feature, holder));
    if (!loading) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    waiting.set(holder, { ...waiting.get(holder), [event.type]: event });
    void loading.then(() => {
      const isLast = waiting.get(holder)?.[event.type] === event;
      if (isLast || isMarkup(holder, '[spx-repeat],form:has([spx-repeat])', directives)) repeat();
    });
  };
}

export function holdEarlyEvents(boot: Boot): void {
  const { directives, signal } = boot;
  const hold = createHold(boot);

  /** How many plain links have been clicked. With each, the visitor gives up the links that wait. */
  let followed = 0;

  const onClick = (event: MouseEvent): void => {
    const path = event.composedPath().filter(isElement);
    const holder = path.find((element) => !matches(element, FIELDS_AND_FORMS) && needsCode(boot, element));
    const isLink = path.some((element) => matches(element, 'a[href]:not([href^="#"])'));
    if (!isPlainClick(event)) return;
    if (isLink && !holder && event.isTrusted) followed++;
    const before = followed;
    hold(event, holder, () => {
      const isDue = !isLink || followed === before || isMarkup(holder, '[spx-method]', directives);
      if (isDue) path[0]?.dispatchEvent(new MouseEvent('click', event));
    });
  };

  const onSubmit = (event: SubmitEvent): void => {
    const form = event.target as HTMLFormElement;
    const submitter = event.submitter as HTMLButtonElement | null;
    const submit = (): void => HTMLFormElement.prototype.requestSubmit.call(form, submitter?.form ? submitter : null);
    if (event.isTrusted && (needsCode(boot, form) || (submitter && needsCode(boot, submitter))))
      hold(event, form, submit);
  };

  const onEdit = (event: Event): void => {
    const field = event.target as HTMLInputElement;
    const around = [...event.composedPath(), field.form].filter(isElement);
    const repeat = (): unknown => field.dispatchEvent(new Event(event.type, event));
    if (around.some((element) => isHeld(boot, element, 'holdsEdits'))) hold(event, field, repeat);
  };

  const options = { signal, capture: true };
  addEventListener('click', onClick, options);
  addEventListener('submit', onSubmit, options);
  addEventListener('input', onEdit, options);
  addEventListener('change', onEdit, options);
}

function needsCode(boot: Boot, element: Element): boolean {
  const { directives } = boot;
  const hasData = element.getAttributeNames?.().some((name) => name.startsWith(directives.name('data:')));
  return hasData || isMarkup(element, KERNEL_HOLDS, directives) || isHeld(boot, element, 'holds');
}

function isHeld({ features, directives }: Boot, element: Element, sort: 'holds' | 'holdsEdits'): boolean {
  return features.list.some((feature) => !features.get(feature.name) && isMarkup(element, feature[sort], directives));
}

function isNeeded({ features, directives }: Boot, { name, signs, holds }: Feature, holder: Element): boolean {
  return !features.get(name) && (isMarkup(holder, holds, directives) || hasMarkup(document, signs, directives));
}
