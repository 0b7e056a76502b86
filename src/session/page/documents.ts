import type { Parser } from '../../morph/parse';
import type { Directives } from '../../shared/directives';
import { remove } from '../../shared/dom';
import type { Reply } from '../types';

/** For a reply, gives an edit of the start tag of each `<style>`, which the live policy checks even while parsing. */
type StyleTagEditor = (reply: Reply) => ((tag: string) => string) | undefined;

type OnParsed = (parsed: Document, reply: Reply) => void;

/** Parses replies, keeping the latest result so that a prefetched page is ready before the click. */
export class Documents {
  readonly #parser: Parser;
  readonly #directives: Directives;
  readonly #onParsed: OnParsed;
  #styleTagEditor?: StyleTagEditor;
  #latest?: { reply: Reply; parsed: Document };

  constructor(parser: Parser, directives: Directives, onParsed: OnParsed) {
    this.#parser = parser;
    this.#directives = directives;
    this.#onParsed = onParsed;
  }

  editStyleTagsWith(editor: StyleTagEditor): void {
    this.#styleTagEditor = editor;
  }

  /** The reply's document, to look at. */
  peek(reply: Reply): Document {
    if (this.#latest?.reply !== reply) this.#latest = { reply, parsed: this.#parse(reply) };
    return this.#latest.parsed;
  }

  /** The reply's document, to take apart. What may be shown only once is gone from a reply that has been. */
  consume(reply: Reply, wasShown = reply.shown): Document {
    const parsed = this.#latest?.reply === reply ? this.#latest.parsed : this.#parse(reply);
    if (parsed === this.#latest?.parsed) this.#latest = undefined;
    if (wasShown) this.#directives.all(parsed, 'temporary').forEach(remove);
    return parsed;
  }

  #parse(reply: Reply): Document {
    const parsed = this.#parser.document(reply.html ?? '', this.#styleTagEditor?.(reply));
    this.#onParsed(parsed, reply);
    return parsed;
  }
}
