import spx from 'spx-runtime';

/** The list of pages: a column on a wide screen, and a popover on a narrow one. */
export class Menu extends spx.Component({ name: 'menu', nodes: ['closer'] }) {
  close() {
    this.view.togglePopover(false);
  }

  closeIfColumn() {
    if (!this.closerNode.offsetWidth) this.close();
  }

  coverArticle({ newState }) {
    document.querySelector('main').inert = newState === 'open';
  }

  /** The browser gives the focus back to the button when the popover closes. */
  enter({ newState }) {
    if (newState !== 'open') return;
    this.showCurrent();
    (this.view.querySelector('.current') ?? this.view.querySelector('a')).focus({ preventScroll: true });
  }

  wrapTab(event) {
    if (event.key !== 'Tab' || !this.view.matches(':popover-open')) return;
    const ends = [this.view.querySelector('a'), this.closerNode];
    const [next, last] = event.shiftKey ? ends.reverse() : ends;
    if (event.target !== last) return;
    event.preventDefault();
    next.focus();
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
