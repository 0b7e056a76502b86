// With `parse.ts`, the only place where text becomes markup or code, so that Trusted Types need one policy.
import type { TrustedPolicy } from '../shared/config';

interface PolicyFactory {
  createPolicy(name: string, rules: TrustedPolicy): TrustedPolicy;
  defaultPolicy?: TrustedPolicy | null;
  getAttributeType?(tag: string, attribute: string): string | null;
}

const unchanged = (text: string): string => text;

const PASS_THROUGH: TrustedPolicy = { createHTML: unchanged, createScript: unchanged, createScriptURL: unchanged };

export function policyFactory(): PolicyFactory | undefined {
  return (globalThis as { trustedTypes?: PolicyFactory }).trustedTypes;
}

/** The policy that the `trustedTypes` option gives or names. */
export function createPolicy(option?: TrustedPolicy | string): TrustedPolicy {
  if (typeof option === 'object') return option;
  return (option && policyFactory()?.createPolicy(option, PASS_THROUGH)) || PASS_THROUGH;
}

export function parseFragment(html: string, policy: TrustedPolicy): DocumentFragment {
  const template = document.createElement('template');
  template.innerHTML = policy.createHTML(html) as string;
  return template.content;
}
