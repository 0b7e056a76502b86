// A page's own `beforeunload` listeners, which the browser does not ask on a visit.

/** Asks the listeners. Returns whether one of them wants the visitor to confirm. */
export function isGuardedByPage(): boolean {
  const event = document.createEvent('BeforeUnloadEvent');
  event.initEvent('beforeunload', false, true);
  dispatchEvent(event);
  return event.defaultPrevented || !!event.returnValue;
}

export function isOurQuestion(event: Event): boolean {
  return event instanceof BeforeUnloadEvent && !event.isTrusted;
}
