import { all } from '../../shared/dom';
import { toUrl } from '../../shared/url';

const NONCE = /'nonce-([^']+)'/gi;
const HASH = /^sha\d+-[\w+/=-]+$/;

/** The Content Security Policies of one response. */
export class Policy {
  readonly #policies: string[];

  constructor(headers?: Headers, source?: Document) {
    const metas = source ? all<HTMLMetaElement>(source.head, 'meta[http-equiv=content-security-policy i]') : [];
    const texts = [...(headers?.get('content-security-policy') ?? '').split(','), ...metas.map((meta) => meta.content)];
    this.#policies = texts.filter((text) => text.trim());
  }

  /** Equal for two responses whose policies differ only in their nonces. */
  get rules(): string {
    return this.#policies.join().replace(NONCE, 'nonce');
  }

  /** The nonces that the policies name for scripts or for styles. */
  nonces(kind: 'script' | 'style'): string[] {
    return this.#sources(kind).flatMap(noncesIn);
  }

  /**
   * Whether the response would have let the script run. Hashes and hosts are left to the browser
   * where it enforces these very rules, and else give undefined.
   */
  allows(script: HTMLScriptElement, address: string | undefined, enforcedRules?: string): boolean | undefined {
    const verdicts = this.#sources('script').map((sources) => judge(sources, script, address));
    if (verdicts.includes(false)) return false;
    if (!verdicts.includes(undefined) || this.rules === enforcedRules) return true;
    return undefined;
  }

  /** From each policy, the sources of the directive that governs this kind of element. */
  #sources(kind: string): string[][] {
    return this.#policies.flatMap((policy) => {
      const directives = policy.split(';').map((directive) => directive.trim().split(/\s+/));
      const named = (wanted: string): string[] | undefined =>
        directives.find(([name]) => name?.toLowerCase() === wanted);
      const governing = named(`${kind}-src-elem`) ?? named(`${kind}-src`) ?? named('default-src');
      return governing ? [governing.slice(1)] : [];
    });
  }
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
    return has("'unsafe-inline'") && !has("'nonce-") && !has("'strict-dynamic'");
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
