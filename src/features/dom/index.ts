import { nanoid } from 'nanoid';
import type { Feature } from '../../session';
import { buildElements } from './template';

export interface DomApi {
  dom(strings: TemplateStringsArray, ...values: unknown[]): Element | Element[];
  uuid(size?: number): string;
}

/** `spx.dom` and `spx.uuid`, for components that build elements. */
export const dom: Feature<object, DomApi> = {
  name: 'dom',
  api: (library) => ({
    dom: (strings, ...values) => buildElements(library.policy, strings, values),
    uuid: (size) => nanoid(size),
  }),
};
