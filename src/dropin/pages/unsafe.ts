import { nameOf } from '../../morph/scripts';

/** What makes other pages need a full load too. */
export interface Blame {
  /** Without one, the page's scripts are to blame together. */
  script?: Element | null;
  /** The message of the error, which the site may turn out to have without us as well. */
  error?: string;
}

/** Thrown where only a full load makes a page work. Without `blame` it says nothing of other pages. */
export class Unsafe extends Error {
  readonly blame: Blame | undefined;

  constructor(problem: string, blame?: Blame) {
    super(problem);
    this.blame = blame;
  }
}

export function unsafe(script: Element, problem: string): Unsafe {
  return new Unsafe(`${nameOf(script)} ${problem}`, { script });
}
