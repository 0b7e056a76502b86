import type { Parser } from '../../morph/parse';
import type { Directives } from '../../shared/directives';
import { remove } from '../../shared/dom';
import type { Reply } from '../types';

/** For a reply, gives an edit of the start tag of each `<style>`, which the live policy checks even while parsing. */
type StyleTagEditor = (reply: Reply) => ((tag: string) => string) | undefined;

/** Gives a reply's document, which it may get by a quicker way than to `parse` it. */
type Shortcut = (reply: Reply, parse: () => Document) => Document;

type OnParsed = (parsed: Document, reply: Reply) => void;

interface Parsed {
  reply: Reply;
  parsed: Document;
}

/** Parses replies, keeping the latest result so that a prefetched page is ready before the click. */
export class Documents {
  readonly #parser: Parser;
  readonly #directives: Directives;
  readonly #onParsed: OnParsed;
  #styleTagEditor?: StyleTagEditor;
  #shortcut: Shortcut = (_reply, parse) => parse();
  #latest?: Parsed;
  #reserved?: Parsed;

  constructor(parser: Parser, directives: Directives, onParsed: OnParsed) {
    this.#parser = parser;
    this.#directives = directives;
    this.#onParsed = onParsed;
  }

  editStyleTagsWith(editor: StyleTagEditor): void {
    this.#styleTagEditor = editor;
  }

  parseWith(shortcut: Shortcut): void {
    this.#shortcut = shortcut;
  }

  /** The reply's document, to look at. */
  peek(reply: Reply): Document {
    if (this.#latest?.reply !== reply) this.#latest = { reply, parsed: this.#parse(reply) };
    return this.#latest.parsed;
  }

  /** Keeps this one reply parsed, whatever is looked at meanwhile. */
  reserve(reply?: Reply): void {
    if (this.#reserved?.reply !== reply) this.#reserved = reply && { reply, parsed: this.#parse(reply) };
  }

  /** The reply's document, to take apart. What may be shown only once is gone from a reply that has been. */
  consume(reply: Reply, wasShown = reply.shown): Document {
    const parsed = [this.#latest, this.#reserved].find((each) => each?.reply === reply)?.parsed ?? this.#parse(reply);
    if (parsed === this.#latest?.parsed) this.#latest = undefined;
    if (parsed === this.#reserved?.parsed) this.#reserved = undefined;
    if (wasShown) this.#directives.all(parsed, 'temporary').forEach(remove);
    return parsed;
  }

  #parse(reply: Reply): Document {
    const editStyleTag = this.#styleTagEditor?.(reply);
    const parse = (): Document => this.#parser.document(reply.html ?? '', editStyleTag);
    const parsed = editStyleTag ? parse() : this.#shortcut(reply, parse);
    this.#onParsed(parsed, reply);
    return parsed;
  }
}
