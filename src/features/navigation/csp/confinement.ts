// Pages that must not be shown in this document at all, not even as the reply to a POST.
import type { Policy } from '../../../morph/policy';
import { HandOver, type Incoming, type Visit } from '../../../session';
import { listIn } from '../../../shared/headers';

/** A sandbox comes only with a new document. */
export function refuseSandbox(visit: Visit, incoming: Incoming, policy: Policy): void {
  const isLoose = (flags: string[]): boolean => flags.includes('allow-scripts') && flags.includes('allow-same-origin');
  if (!policy.sources('sandbox').every(isLoose)) refuse(visit, incoming, 'the page asks for a sandbox');
}

/** `isEnforced` says that the browser has already admitted this document under the same policy. */
export function refuseFraming(visit: Visit, incoming: Incoming, policy: Policy, isEnforced: boolean): void {
  if (window === parent) return;
  const ancestors = policy.sources('frame-ancestors');
  const options = listIn(incoming.reply.headers, 'x-frame-options');
  const admits = (sources: string[]): boolean =>
    sources.includes('*') || (sources.includes("'self'") && hasOnlyOwnAncestors());
  // `frame-ancestors` outranks the header.
  const isAdmitted = ancestors.length
    ? isEnforced || ancestors.every(admits)
    : !options.includes('deny') && (!options.includes('sameorigin') || hasOnlyOwnAncestors());
  if (!isAdmitted) refuse(visit, incoming, 'the page may not be shown in this frame');
}

export function hasOnlyOwnAncestors(frame: Window = window): boolean {
  // `frameElement` is null where the parent has another origin.
  return frame === frame.parent || (!!frame.frameElement && hasOnlyOwnAncestors(frame.parent));
}

function refuse(visit: Visit, { reply }: Incoming, reason: string): never {
  if (!visit.isUnsafe) throw new HandOver(reason);
  throw reply.redirected ? new HandOver(reason, visit.page.location) : new Error(reason);
}
