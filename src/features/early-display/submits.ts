/**
 * The browser sends a form with the fields that have arrived. So while `lags` says that some of those are not in the
 * page, a submit is put off. Returns a function that sends it, to be called when the page has caught up.
 */
export function putOffSubmits(lags: (form: HTMLFormElement) => boolean, signal: AbortSignal): () => void {
  let waiting: SubmitEvent | undefined;
  const onSubmit = (event: SubmitEvent): void => {
    if (!event.isTrusted || !lags(event.target as HTMLFormElement)) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    waiting = event;
  };
  addEventListener('submit', onSubmit, { signal, capture: true });
  return () => {
    if (!waiting) return;
    const { target, submitter } = waiting;
    waiting = undefined;
    HTMLFormElement.prototype.requestSubmit.call(target, submitter?.isConnected ? submitter : null);
  };
}
