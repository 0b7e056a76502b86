/** The errors that say what has become of the page, rather than that the server is in trouble. */
const FINAL_ERRORS = [401, 403, 404, 410];

/** With these statuses a browser stays on the page. */
export function hasNoContent(status: number): boolean {
  return status === 204 || status === 205;
}

/** Whether an update that gets this status leaves the page as it is. Edits are worth more than any error page. */
export function isErrorToIgnore(status: number, hasEdits: () => boolean): boolean {
  return status >= 400 && (!FINAL_ERRORS.includes(status) || hasEdits());
}
