import { isLocal, withoutHash } from '../../../shared/url';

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
  const stopTiming = recordTimings();
  await new Promise((resolve) => {
    request.onloadend = resolve;
    request.send(body as XMLHttpRequestBodyInit);
  });

  // Only the timing tells of a redirect that leads back to the same address.
  const timing = stopTiming()
    .filter(
      ({ name, initiatorType }) =>
        withoutHash(new URL(name)) === withoutHash(url) && initiatorType === 'xmlhttprequest',
    )
    .at(-1);
  const { status, responseURL } = request;
  if (!status || !isLocal(new URL(responseURL))) throw new TypeError('the upload got no reply from this origin');
  const content = request.response as Blob | null;
  const response = new Response(content?.size ? content : null, { status, headers: headersOf(request) });
  return Object.defineProperties(response, {
    url: { value: responseURL },
    redirected: { value: responseURL !== withoutHash(url) || !!timing?.redirectStart },
  });
}

function headersOf(request: XMLHttpRequest): [string, string][] {
  return [...request.getAllResponseHeaders().matchAll(/^(.+?): (.*)/gm)].map(([, name = '', value = '']) => [
    name,
    value,
  ]);
}

/** Returns a function that stops, and gives the entries. Unlike the browser's own buffer, this never fills up. */
function recordTimings(): () => PerformanceResourceTiming[] {
  const entries: PerformanceEntry[] = [];
  const observer = new PerformanceObserver((list) => entries.push(...list.getEntries()));
  observer.observe({ type: 'resource' });
  return () => {
    entries.push(...observer.takeRecords());
    observer.disconnect();
    return entries as PerformanceResourceTiming[];
  };
}
