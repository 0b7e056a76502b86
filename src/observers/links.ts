import { isElement, matches } from '../shared/dom';
import type { DefaultActions } from './default-actions';
import { destinationOf, isPlainClick, linkOf } from './eligible';
import type { ObserverHost } from './host';

const BUTTONS = 'button,input:is([type=button i],[type=submit i],[type=image i])';
const ACTS_BY_ITSELF = 'input:is([type=checkbox i],[type=radio i],[type=file i]),details>summary,img[ismap]';

/** Calls `follow` in place of the browser for each click on a link that is ours. */
export function observeLinks(
  host: ObserverHost & { defaultActions: DefaultActions },
  follow: (link: Element, url: URL, event: Event) => void,
): void {
  host.defaultActions.listen('click', (event) => {
    const { link } = clickedBy(event);
    const url = link && destinationOf(link, host);
    if (!url) return;
    event.preventDefault();
    follow(link, url, event);
  });
}

/** The link and the button that a plain click is for. It is for neither where it does something else. */
export function clickedBy(event: MouseEvent): { link?: Element; button?: HTMLButtonElement } {
  if (!isPlainClick(event) || !event.cancelable) return {};
  const path = event.composedPath().filter(isElement);
  const link = linkOf(event);
  const inside = link ? path.slice(0, path.indexOf(link)) : path;
  const button = inside.find((element) => matches(element, BUTTONS)) as HTMLButtonElement | undefined;
  const actsOnForm = button?.form && button.type !== 'button';
  return actsOnForm || (link && inside.some(actsByItself)) ? {} : { link, button };
}

/** Whether this part of a link takes the click for itself or, as an image map does, changes where it leads. */
function actsByItself(element: Element): boolean {
  return matches(element, ACTS_BY_ITSELF) || (element instanceof HTMLLabelElement && !!element.control);
}
