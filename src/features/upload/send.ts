import { isLocal, withoutHash } from '../../shared/url';

/** As `fetch`, which cannot tell how much of a body has gone out. */
export async function sendWatched(
  url: URL,
  { method = 'POST', headers, body }: RequestInit,
  onProgress: (loaded: number, total: number) => void,
): Promise<Response> {
  const request = new XMLHttpRequest();
  request.open(method, url);
  request.responseType = 'blob';
  new Headers(headers).forEach((value, name) => request.setRequestHeader(name, value));
  request.upload.onprogress = ({ loaded, total }): void => onProgress(loaded, total);
  await new Promise((resolve) => {
    request.onloadend = resolve;
    request.send(body as XMLHttpRequestBodyInit);
  });

  const { status, responseURL } = request;
  if (!status || !isLocal(new URL(responseURL))) throw new TypeError('the upload got no reply from this origin');
  const content = request.response as Blob | null;
  const response = new Response(content?.size ? content : null, { status, headers: headersOf(request) });
  return Object.defineProperties(response, {
    url: { value: responseURL },
    redirected: { value: responseURL !== withoutHash(url) || wasRedirected(responseURL) },
  });
}

function headersOf(request: XMLHttpRequest): [string, string][] {
  return [...request.getAllResponseHeaders().matchAll(/^(.+?): (.*)/gm)].map(([, name = '', value = '']) => [
    name,
    value,
  ]);
}

/** Only the timing tells of a redirect that leads back to the same address. */
function wasRedirected(address: string): boolean {
  const timing = performance.getEntriesByName(address, 'resource').at(-1) as PerformanceResourceTiming | undefined;
  return !!timing?.redirectStart;
}
