import { Directives } from '../shared/directives';

/** Reads `spx-morph="false"` as `preserve`. */
export class SpxDirectives extends Directives {
  override get(element: Element | null | undefined, directive: string): string | undefined {
    const value = super.get(element, directive);
    const isOff = directive === 'morph' && value?.replace(/['"]/g, '').toLowerCase() === 'false';
    return isOff ? 'preserve' : value;
  }

  override selector(directive: string, value?: string): string {
    const usual = super.selector(directive, value);
    const isPreserved = directive === 'morph' && value === 'preserve';
    return isPreserved ? `:is(${usual},${super.selector(directive, 'false')})` : usual;
  }
}
