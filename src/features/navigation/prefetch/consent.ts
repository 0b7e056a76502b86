import { isMarked } from '../../../observers/eligible';
import type { HoverConfig } from '../../../observers/hover';
import type { Kernel } from '../../../session';
import { audienceOf, type Audience } from '../../../shared/audience';

/** Whether a link that the site has not asked for may be requested before its click. It follows the page that is shown. */
export class Consent {
  readonly #kernel: Kernel;
  readonly #hover: HoverConfig | false;
  /** Missing where the page's headers are unknown. */
  #audience?: Audience;

  constructor(kernel: Kernel, hover: HoverConfig | false) {
    this.#kernel = kernel;
    this.#hover = hover;
    kernel.tap('source', (_source, { headers }) => {
      this.#audience = audienceOf(headers);
    });
    kernel.tap('beforeMorph', ({ inPlace }, { incoming }) => {
      const audience = incoming && audienceOf(incoming.reply.headers);
      // An update leaves some of the old links in the page, so it cannot make the page more public.
      if (!inPlace || audience === 'private' || (audience && this.#audience === 'public')) this.#audience = audience;
    });
  }

  /** Whether the site has promised that a request changes nothing: `hover: true`, or `<nav spx-hover>`. */
  isVouched(link?: Element): boolean {
    const coversAll = this.#hover && this.#hover.vouch;
    return link ? isMarked(link, 'hover', coversAll, this.#kernel) : coversAll;
  }

  /** Why this address is not known to be harmless, if it is not. */
  objectionTo(url: URL, isPress: boolean): string | undefined {
    if (!this.#audience) return "the page's headers are unknown";
    if (this.#audience === 'private') return 'the page is private';
    if (this.#audience === 'unstated' && !isPress) return 'the page does not say that it is public';
    return url.search ? 'the link has a query' : undefined;
  }
}
