/** Why the check cannot be made. Its message is all that the user is shown. */
export class CheckError extends Error {}

/** The first line of an error, without the name of the driver's method. */
export function causeOf(error: unknown): string {
  const [line = ''] = (error instanceof Error ? error.message : String(error)).split('\n');
  return line.replace(/^\w+\.\w+: /, '');
}

const NETWORK_CAUSES: [RegExp, string][] = [
  [/REFUSED/, 'the connection was refused. Is the server running?'],
  [/NAME_NOT_RESOLVED|ENOTFOUND|EAI_AGAIN/, 'no host has that name.'],
  [/CERT|certificate/, 'its certificate is not trusted. For a server of your own, add --insecure.'],
  [/SSL|EPROTO/, 'it does not speak HTTPS. Try http://.'],
  [/UNSAFE_PORT/, 'browsers refuse to use that port.'],
  [/AUTH_CREDENTIALS/, 'it asks for a name and password. Write them in the address, as in name:password@host.'],
  [/Timeout|TIMED_OUT/, 'it did not answer in time.'],
  [/EMPTY_RESPONSE|RESET|hang up/, 'it closed the connection without a reply.'],
  [/Download is starting|ERR_ABORTED/, 'it is not a page.'],
];

export function unreachable(url: string, error: unknown): CheckError {
  const cause = causeOf(error);
  return new CheckError(`Cannot open ${url}: ${NETWORK_CAUSES.find(([sign]) => sign.test(cause))?.[1] ?? cause}`);
}
