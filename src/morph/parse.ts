import type { TrustedPolicy } from '../shared/config';
import { all } from '../shared/dom';
import { declaresShadowRoots } from '../shared/html';
import { parseKeepingBareParts } from './bare';
import { tieParsedFields } from './stray-fields';
import { createPolicy, parseFragment, policyFactory } from './trust';

// Comments, raw text elements and tags, so that a `<noscript>` or `<style>` written inside one is passed over.
const MARKUP =
  /<!--(?:-?>|[^]*?(?:--!?>|$))|(<(noscript|script|style|textarea|title|xmp|iframe|noembed|noframes)(?=[\s/>])(?:=\s*"[^"]*"|=\s*'[^']*'|[^>])*>?)([^]*?)(?=<\/\2[\s/>]|$)|<[a-z](?:=\s*"[^"]*"|=\s*'[^']*'|[^>])*/gi;

/** The only place where text becomes markup or code. */
export class Parser {
  readonly #policy: TrustedPolicy;

  constructor(policy = createPolicy()) {
    this.#policy = policy;
  }

  /**
   * An inert document, as the browser would build it for a page that runs scripts.
   * `renonce` edits the start tag of each `<style>`, which the live policy checks even while parsing.
   */
  document(html: string, renonce?: (tag: string) => string): Document {
    const hasNoscript = /<noscript/i.test(html);
    const source = hasNoscript || renonce ? html.replace(MARKUP, shield(renonce)) : html;
    const parsed = parseKeepingBareParts(source, (wrapped) => this.#parse(wrapped));
    if (hasNoscript) unshield(parsed);
    tieParsedFields(parsed, source, (marked) => this.#parse(marked));
    return parsed;
  }

  fragment(html: string): DocumentFragment {
    return parseFragment(html, this.#policy);
  }

  /** Gives `target` an attribute of a parsed element, through the policy where it is code. */
  copyAttribute(attribute: Attr, target: Element): void {
    const { name, namespaceURI, value } = attribute;
    const rule = ruleFor(attribute, target);
    if (rule) target.setAttributeNS(namespaceURI, name, this.#policy[rule](value) as string);
    // Unlike `setAttribute`, this takes names such as `spx@click`.
    else target.setAttributeNode(attribute.cloneNode() as Attr);
  }

  /** A copy of a parsed script that runs once it is inserted. */
  runnable(script: Element): HTMLScriptElement {
    const copy = document.createElementNS(script.namespaceURI, 'script') as HTMLScriptElement;
    for (const attribute of script.attributes) if (attribute.name !== 'nonce') this.copyAttribute(attribute, copy);
    copy.textContent = this.#policy.createScript(script.textContent) as string;
    return copy;
  }

  /** An inert XML document. Where the text is malformed, it holds the browser's complaint. */
  xml(text: string): Document {
    return new DOMParser().parseFromString(this.#policy.createHTML(text) as string, 'application/xhtml+xml');
  }

  #parse(html: string): Document {
    const trusted = this.#policy.createHTML(html) as string;
    const hasShadowRoots = declaresShadowRoots(html);
    if (hasShadowRoots && Document.parseHTMLUnsafe) {
      // Without the options, Chromium drops all comments.
      return (Document.parseHTMLUnsafe as (html: string, options: object) => Document)(trusted, {});
    }
    const parsed = new DOMParser().parseFromString(trusted, 'text/html');
    if (hasShadowRoots) attachShadowRoots(parsed);
    return parsed;
  }
}

/** Does for declarative shadow roots what `DOMParser` leaves undone. */
function attachShadowRoots(root: ParentNode): void {
  for (const template of all<HTMLTemplateElement>(root, 'template')) {
    attachShadowRoots(template.content);
    try {
      const mode = template.getAttribute('shadowrootmode')?.toLowerCase() as ShadowRootMode;
      const delegatesFocus = template.hasAttribute('shadowrootdelegatesfocus');
      (template.parentNode as Element).attachShadow({ mode, delegatesFocus }).append(template.content);
      template.remove();
    } catch {
      // With no valid mode or no fit host it stays a template, as it does for the browser.
    }
  }
}

/** The method of a policy that the attribute must pass, where it is code. */
function ruleFor({ name, localName }: Attr, target: Element): keyof TrustedPolicy | undefined {
  if (target.localName === 'script' && (localName === 'src' || localName === 'href')) return 'createScriptURL';
  if (name.startsWith('on') && name in target) return 'createScript';
  if (name === 'srcdoc') return 'createHTML';
  // The browser knows of more, such as `onfocusin`, which is no property.
  const type = policyFactory()?.getAttributeType?.(target.localName, name);
  return type?.replace('Trusted', 'create') as keyof TrustedPolicy | undefined;
}

/** An inert parser takes the content of `<noscript>` for markup, so it travels in a comment. */
function shield(
  renonce = (tag: string): string => tag,
): (markup: string, tag?: string, name?: string, content?: string) => string {
  return (markup, tag = '', name = '', content = '') => {
    const localName = name.toLowerCase();
    if (localName === 'noscript') return `${tag}<!--${encodeURIComponent(content)}-->`;
    return localName === 'style' ? renonce(tag) + content : markup;
  };
}

/** Gives each `<noscript>` its text back, also in templates and shadow roots. */
function unshield(root: ParentNode): void {
  for (const element of all(root, '*')) {
    if (element.shadowRoot) unshield(element.shadowRoot);
    if (element instanceof HTMLTemplateElement) unshield(element.content);
    if (element.localName === 'noscript') element.textContent = decodeURIComponent(element.firstChild?.nodeValue ?? '');
  }
}
