import { defineFeature } from '../../../session';
import { all } from '../../../shared/dom';
import { isAnchor, isLocal, keyOf, urlOf } from '../../../shared/url';
import { manifest } from './manifest';

/** Gives the links to the current page the `activeClass`, and takes it from those to the page before. */
export const activeLinks = /* @__PURE__ */ defineFeature(manifest, (kernel, { activeClass }) => {
  const classes = activeClass.match(/\S+/g);
  if (!classes) return;
  const markAll = (): void => {
    for (const link of all(document, 'a[href]')) mark(link, classes);
  };
  kernel.tap('scan', markAll);
  markAll();
});

function mark(link: Element, classes: RegExpMatchArray): void {
  const url = urlOf(link);
  if (url && isLocal(url) && !isAnchor(url) && keyOf(url) === keyOf(location)) {
    link.classList.add(...classes);
    link.setAttribute('aria-current', 'page');
  } else if (link.matches('[aria-current=page]') && link.classList.contains(classes[0])) {
    link.classList.remove(...classes);
    link.removeAttribute('aria-current');
  }
}
