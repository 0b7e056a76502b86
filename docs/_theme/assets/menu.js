import spx from 'spx-runtime';

/** The list of pages: a column on a wide screen, and a popover on a narrow one. */
export class Menu extends spx.Component({ name: 'menu' }) {
  close() {
    this.view.togglePopover(false);
  }

  /** Scrolls only the menu, and only if it must, so that a link that was just clicked stays under the pointer. */
  showCurrent() {
    const { view } = this;
    const link = view.querySelector('.current');
    if (!link) return;
    const top = link.offsetTop - view.scrollTop;
    const isInView = top >= 0 && top + link.offsetHeight <= view.clientHeight;
    if (!isInView) view.scrollTop = link.offsetTop - view.clientHeight / 2;
  }
}
