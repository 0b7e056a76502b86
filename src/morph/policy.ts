import { all } from '../shared/dom';
import { toUrl } from '../shared/url';

const HEADER = 'content-security-policy';
const NONCE = /'nonce-([^']+)'/gi;
const HASH = /^sha\d+-[\w+/=-]+$/;

/** The Content Security Policies of one response. */
export class Policy {
  readonly #policies: string[];
  /** Those that block nothing. Their nonces still count, or the browser would report what the page allows. */
  readonly #reported: string[];

  constructor(headers?: Headers, source?: Document) {
    const metas = source ? all<HTMLMetaElement>(source.head, 'meta[http-equiv=content-security-policy i]') : [];
    const sent = (name: string): string[] => headers?.get(name)?.split(',') ?? [];
    this.#policies = [...sent(HEADER), ...metas.map((meta) => meta.content)].filter((text) => text.trim());
    this.#reported = sent(`${HEADER}-report-only`);
  }

  /** Equal for two responses whose policies differ only in their nonces. */
  get rules(): string {
    // Where reports go often changes from one reply to the next.
    const reported = this.#reported.map((text) => `report-only ${text.replace(/report-uri[^;]*/i, '')}`);
    return [...this.#policies, ...reported].join().replace(NONCE, 'nonce');
  }

  /** The nonces that the policies name for scripts or for styles. */
  nonces(kind: 'script' | 'style'): string[] {
    return sourcesIn([...this.#policies, ...this.#reported], directivesFor(kind)).flatMap(noncesIn);
  }

  /** From each policy that blocks, the sources of the first of these directives that it has. */
  sources(...directives: string[]): string[][] {
    return sourcesIn(this.#policies, directives);
  }

  /** Whether these directives surely let a request go to any address of this origin. */
  allowsOwnOrigin(...directives: string[]): boolean {
    const { protocol, host, origin } = location;
    const own = ["'self'", '*', protocol, host, origin];
    return this.sources(...directives).every((sources) => sources.some((source) => own.includes(source.toLowerCase())));
  }

  /** Whether attributes such as `onclick` may run. */
  get allowsHandlers(): boolean {
    return this.sources('script-src-attr', 'script-src', 'default-src').every(allowsInline);
  }

  /**
   * Whether the response would have let the script run. Hashes and hosts are left to the browser
   * where it enforces these very rules, and else give undefined.
   */
  allows(script: HTMLScriptElement, address: string | undefined, enforcedRules?: string): boolean | undefined {
    const lists = this.sources(...directivesFor('script'));
    if (lists.some((sources) => judge(sources, script, address) === false)) return false;
    const undecided = lists.filter((sources) => !judge(sources, script, address));
    // Under `strict-dynamic` the browser would not look at the hash of a script that we insert.
    const isLeftToBrowser = this.rules === enforcedRules && !/'strict-dynamic'/i.test(undecided.join());
    return !undecided.length || isLeftToBrowser ? true : undefined;
  }
}

/** The directives that may govern this kind of element, the most specific first. */
function directivesFor(kind: string): string[] {
  return [`${kind}-src-elem`, `${kind}-src`, 'default-src'];
}

function sourcesIn(policies: string[], wanted: string[]): string[][] {
  return policies.flatMap((policy) => {
    const directives = policy.split(';').map((directive) => directive.trim().split(/\s+/));
    const [governing] = wanted.flatMap((each) => directives.filter(([name]) => name?.toLowerCase() === each));
    return governing ? [governing.slice(1)] : [];
  });
}

function allowsInline(sources: string[]): boolean {
  const text = sources.join(' ');
  return /'unsafe-inline'/i.test(text) && !/'(nonce-|sha|strict-dynamic')/i.test(text);
}

function noncesIn(sources: string[]): string[] {
  return [...sources.join(' ').matchAll(NONCE)].flatMap(([, nonce]) => nonce ?? []);
}

/** Whether one list of sources lets the script run, or undefined where that turns on a hash or a host. */
function judge(sources: string[], script: HTMLScriptElement, address: string | undefined): boolean | undefined {
  if (script.nonce && noncesIn(sources).includes(script.nonce)) return true;
  const has = (start: string): boolean => sources.some((source) => source.toLowerCase().startsWith(start));
  if (!address) {
    if (has("'sha")) return undefined;
    return allowsInline(sources);
  }
  // The browser would trust any script that we insert.
  if (has("'strict-dynamic'")) return HASH.test(script.integrity) && sources.includes(`'${script.integrity}'`);
  if (has("'self'") && toUrl(address)?.origin === location.origin) return true;
  const namesHost = sources.some((source) => !source.startsWith("'"));
  return namesHost || has("'sha") ? undefined : false;
}

/** The nonce that the live page accepts for this kind of element. */
export function liveNonce(selector: string): string {
  return document.querySelector<HTMLElement>(`:is(${selector})[nonce]`)?.nonce ?? '';
}

/** Whether the live page came with a policy header: only then does the browser hide a `nonce` attribute. */
export function hasPolicyHeader(): boolean {
  const probe = document.createElement('meta');
  probe.setAttribute('nonce', 'probe');
  document.head.append(probe);
  probe.remove();
  return !probe.getAttribute('nonce');
}
