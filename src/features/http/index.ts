import type { Feature } from '../../session/feature';
import { Chain } from '../../shared/chain';
import type { Http, HttpOptions } from '../contract';
import { request } from './http';

/** `spx.http`: requests for data, which keep the cache of pages right. */
export const http: Feature<object, { http: Http }> = {
  name: 'http',
  api(library) {
    const middleware = new Chain<Request, Response>();
    const send = (path: string | URL, options: HttpOptions = {}): Promise<unknown> =>
      request(library, middleware, path, options);
    return { http: Object.assign(send, { use: middleware.use.bind(middleware) }) as Http };
  },
};
