import { addressOf } from '../../morph/resources';
import { readStored, writeStored } from '../../shared/storage';
import { keyOf } from '../../shared/url';
import type { Unsafe } from './unsafe';

const ADDRESSES = 'spx:full-loads';
const CULPRITS = 'full-load-scripts';
const MAX_ADDRESSES = 200;
const MAX_CULPRITS = 20;
const SIGNATURE_LENGTH = 1000;

/** A script, or the scripts of a page together, with which no page can be shown by a visit. */
interface Culprit {
  signature: string;
  reason: string;
  /** The message of its error. */
  error?: string;
}

/** What has turned out to need a full load, for as long as the tab is open: pages, and the scripts that are to blame. */
export class Refusals {
  #keys = readKeys();

  has(url: URL): boolean {
    return this.#keys.includes(keyOf(url));
  }

  add(url: URL): void {
    this.#keys = [...new Set([...readKeys(), ...this.#keys, keyOf(url)])].slice(-MAX_ADDRESSES);
    try {
      sessionStorage.setItem(ADDRESSES, this.#keys.join('\n'));
    } catch {
      // Without storage, a page is found out once in each document.
    }
  }

  /** Notes what is to blame among the scripts of a page. */
  blame({ message, blame }: Unsafe, scripts: Element[], base: string): void {
    if (!blame) return;
    const own = blame.script && signatureOf(blame.script, base);
    const signatures = signaturesOf(scripts, base);
    const signature = signatures.find((each) => each === own) ?? signatures.at(-1);
    if (signature) writeCulprits([...readCulprits(), { signature, reason: message, error: blame.error }]);
  }

  /** Why no link of a page with these scripts is worth trying, if so. `usualErrors` are those of its full load. */
  reasonAgainst(scripts: Element[], usualErrors: Set<string>): string | undefined {
    const stored = readCulprits();
    const culprits = stored.filter(({ error }) => !error || !usualErrors.has(error));
    if (culprits.length < stored.length) writeCulprits(culprits);
    const signatures = signaturesOf(scripts, document.baseURI);
    return culprits.find(({ signature }) => signatures.includes(signature))?.reason;
  }
}

/** The same for `<script>const id = 1</script>` and `<script>const id = 2</script>`. */
function signatureOf(script: Element, base: string): string {
  const signature = addressOf(script, base) ?? script.textContent.replace(/"[^"\n]*"|'[^'\n]*'|\d+|\s+/g, '');
  return signature.slice(0, SIGNATURE_LENGTH);
}

/** One for each script, and a last one for them all. The files of a site differ less between pages than its inline code. */
function signaturesOf(scripts: Element[], base: string): string[] {
  const files = scripts.filter((script) => addressOf(script, base));
  const together = (files.length ? files : scripts).map((script) => signatureOf(script, base)).join(' ');
  return [...scripts.map((script) => signatureOf(script, base)), together.slice(0, SIGNATURE_LENGTH)];
}

function readCulprits(): Culprit[] {
  const culprits = readStored<{ culprits: Culprit[] }>(CULPRITS)?.culprits;
  return Array.isArray(culprits) ? culprits.filter(Boolean) : [];
}

function writeCulprits(culprits: Culprit[]): void {
  writeStored(CULPRITS, { culprits: culprits.slice(-MAX_CULPRITS) });
}

function readKeys(): string[] {
  try {
    return sessionStorage.getItem(ADDRESSES)?.split('\n') ?? [];
  } catch {
    return [];
  }
}
