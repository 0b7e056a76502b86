import type { Library, Manifest } from '../../session';
import { Chain } from '../../shared/chain';
import type { Http, HttpOptions } from '../contract';

/** What the feature's code has besides. */
export interface Sender {
  request(
    library: Library,
    middleware: Chain<Request, Response>,
    path: string | URL,
    options: HttpOptions,
  ): Promise<unknown>;
}

export const manifest: Manifest<object, { http: Http }> = {
  name: 'http',
  api(library) {
    const middleware = new Chain<Request, Response>();
    const send = async (path: string | URL, options: HttpOptions = {}): Promise<unknown> => {
      // The session fetches the kernel meanwhile, and reports a lost file.
      void library.boot?.features.ensure('http');
      const { request } = (await library.load('http')) as Sender;
      return request(library, middleware, path, options);
    };
    return { http: Object.assign(send, { use: middleware.add.bind(middleware) }) as Http };
  },
};
