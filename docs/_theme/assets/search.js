import spx from 'spx-runtime';
import { loadIndex } from './search-index.js';

const MAX_RESULTS = 12;
const EXCERPT_LENGTH = 140;

export class Search extends spx.Component({ name: 'search', nodes: ['query', 'results'], state: { status: '' } }) {
  #index;
  /** Counts the searches. A later one, after an edit or a reopening, withdraws an Enter that waits for the index. */
  #searches = 0;

  open() {
    this.view.showModal();
    this.queryNode.select();
    return this.find();
  }

  close() {
    this.view.close();
  }

  /** A click on the backdrop has the dialog as its target. */
  dismiss({ target }) {
    if (target === this.view || target.closest('a')) this.close();
  }

  shortcut(event) {
    if (event.key !== '/' || event.target.matches('input, textarea')) return;
    event.preventDefault();
    return this.open();
  }

  step(event) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step) return;
    event.preventDefault();
    const stops = [this.queryNode, ...this.resultsNode.querySelectorAll('a')];
    stops[stops.indexOf(event.target) + step]?.focus();
  }

  async openFirst() {
    const finding = this.find();
    const searches = this.#searches;
    await finding;
    if (this.view.open && searches === this.#searches) this.resultsNode.querySelector('a')?.click();
  }

  async find() {
    this.#searches++;
    if (!this.#index) this.state.status = 'Loading the search…';
    try {
      const search = await (this.#index ??= loadIndex());
      const query = this.queryNode.value.trim();
      const found = search(query).slice(0, MAX_RESULTS);
      this.resultsNode.replaceChildren(...found.map(toItem));
      this.resultsNode.scrollTop = 0;
      this.state.status = query && `${found.length || 'No'} ${found.length === 1 ? 'result' : 'results'}`;
    } catch (error) {
      this.#index = undefined;
      this.state.status = 'The search could not be loaded.';
      throw error;
    }
  }
}

function toItem({ id, heading, place, text, terms = [''] }) {
  const match = text.toLowerCase().indexOf(terms.at(-1));
  const start = text.lastIndexOf(' ', match - EXCERPT_LENGTH / 4) + 1;
  const excerpt = `${start ? '…' : ''}${text.slice(start, start + EXCERPT_LENGTH)}`;
  return spx.dom`<li><a href="${id}"><b>${heading}</b> <small>${place}</small> <span>${excerpt}</span></a></li>`;
}
