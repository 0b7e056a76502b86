import { isElement, matches } from '../shared/dom';
import type { Defaults } from './defaults';
import { destinationOf, isDisabled, isPlainClick, linkOf } from './eligible';
import type { ObserverHost } from './host';

const BUTTONS = 'button,input:is([type=button i],[type=submit i],[type=image i])';
const ACTS_BY_ITSELF = 'input:is([type=checkbox i],[type=radio i],[type=file i]),details>summary,img[ismap]';

/** Whether this part of a link takes the click for itself or, as an image map does, changes where it leads. */
function actsByItself(element: Element): boolean {
  return matches(element, ACTS_BY_ITSELF) || (element instanceof HTMLLabelElement && !!element.control);
}

export function observeClicks(host: ObserverHost, defaults: Defaults): void {
  const { directives } = host;
  const onClick = (event: MouseEvent): void => {
    if (!isPlainClick(event) || !event.cancelable) return;
    const path = event.composedPath().filter(isElement);
    const link = linkOf(event);
    const inside = link ? path.slice(0, path.indexOf(link)) : path;
    const button = inside.find((element) => matches(element, BUTTONS)) as HTMLButtonElement | undefined;
    if ((button?.form && button.type !== 'button') || (link && inside.some(actsByItself))) return;

    const url = link && destinationOf(link, host);
    if (url) {
      event.preventDefault();
      host.follow(link, url, event);
    } else if (button && (directives.get(button, 'hydrate') ?? directives.get(button, 'cache')) !== undefined) {
      if (!isDisabled(button, host)) host.control(button, event);
    }
  };
  defaults.listen('click', onClick);
}
