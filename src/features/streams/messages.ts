import type { Kernel } from '../../session';
import { all, within } from '../../shared/dom';
import { autofocus } from '../../shared/focus';
import { isLocal, toUrl } from '../../shared/url';
import { serviceOf, sessionOf, type Answer, type Editor } from '../contract';
import { callCustom, changeTargets } from './actions';
import type { CustomAction } from './options';
import { neededBy, readParts, type Part } from './parts';
import { refreshPage } from './refresh';

/** A part that is still to be applied, with the problems of its message so far. */
interface Step {
  part: Part;
  problems: string[];
}

/** What the remaining steps wait for. It resolves to whether they are still wanted. */
type Wait = () => Promise<boolean>;

/** Applies the parts of messages in order. Those after a refresh, or for what has yet to arrive, wait their turn. */
export class Messages {
  readonly #kernel: Kernel;
  readonly #custom: Map<string, CustomAction>;
  readonly #isOwnRequest: (id: string) => boolean;
  /** Resolves when the message that is waiting has been applied. */
  #waiting: Promise<void> | undefined;

  constructor(kernel: Kernel, custom: Record<string, CustomAction>, isOwnRequest: (id: string) => boolean) {
    this.#kernel = kernel;
    this.#custom = new Map(Object.entries(custom).map(([name, action]) => [name.toLowerCase(), action]));
    this.#isOwnRequest = isOwnRequest;
  }

  /** `onWait` is called if any of it cannot be applied at once. */
  async apply(messages: string[], answer?: Answer, onWait?: () => void): Promise<void> {
    const { signal } = this.#kernel.shown;
    while (this.#waiting) {
      onWait?.();
      await this.#waiting;
      if (signal.aborted) return;
    }
    let steps: Step[] | undefined;
    let release: (() => void) | undefined;
    let wait: Wait | undefined;
    const work = (editor: Editor): void => {
      steps ??= this.#read(messages, editor);
      wait = this.#applyReady(steps, editor, answer);
      if (wait && steps.length) release ??= this.#holdOthers();
    };
    try {
      do {
        wait = undefined;
        await this.#edit(work, messages, answer);
        if (wait) onWait?.();
      } while (wait && (await (wait as Wait)()) && steps?.length);
    } finally {
      release?.();
    }
  }

  #holdOthers(): () => void {
    let resolve: () => void;
    this.#waiting = new Promise((settle) => {
      resolve = settle;
    });
    return () => {
      this.#waiting = undefined;
      resolve();
    };
  }

  #read(messages: string[], editor: Editor): Step[] {
    const steps = messages.flatMap((html) => {
      const parts = readParts(html, editor);
      const problems: string[] = [];
      if (!parts.length) this.#kernel.log.warn(`a message holds no element: ${html.trim().slice(0, 80)}`);
      return parts.map((part) => ({ part, problems }));
    });
    // The last refresh does for them all, and one that follows this tab's own request would undo its answer.
    const isDue = ({ part }: Step): boolean =>
      part.name === 'refresh' && !this.#isOwnRequest(part.element.getAttribute('request-id') ?? '');
    const refresh = steps.findLast(isDue);
    return steps.filter((step) => step.part.name !== 'refresh' || step === refresh);
  }

  /** Takes from the steps all that can be done now. A part that fails spoils no other. */
  #applyReady(steps: Step[], editor: Editor, answer?: Answer): Wait | undefined {
    for (const [index, { part, problems }] of steps.entries()) {
      const arrival = this.#waitForArrival(part);
      if (arrival || part.name === 'refresh') {
        this.#report(problems);
        steps.splice(0, arrival ? index : index + 1);
        return arrival ?? (() => refreshPage(this.#kernel, answer));
      }
      try {
        this.#perform(part, editor);
      } catch (error) {
        problems.push((error as Error).message);
      }
      if (steps[index + 1]?.problems !== problems) this.#report(problems);
    }
    steps.length = 0;
    return undefined;
  }

  #report(problems: string[]): void {
    const first = problems.splice(0).slice(0, 5);
    if (first.length) this.#kernel.log.warn(`a message was not applied in full: ${first.join('; ')}`);
  }

  #waitForArrival(part: Part): Wait | undefined {
    const { signal } = this.#kernel.shown;
    const more = serviceOf(this.#kernel, 'earlyDisplay')?.moreFor(neededBy(part));
    return more && (() => more.then(() => !signal.aborted));
  }

  #perform(part: Part, editor: Editor): void {
    if (part.name === undefined) return editor.morph(part.elements, { isNews: true });
    const custom = this.#custom.get(part.name);
    if (custom) callCustom(custom, part.element);
    else if (part.name === 'address') this.#changeAddress(part.element);
    else changeTargets(part, editor);
  }

  #changeAddress(action: Element): void {
    const written = action.getAttribute('url');
    const url = written ? toUrl(written) : undefined;
    if (!url || !isLocal(url)) throw new SyntaxError(`"${written}" is no address on this origin`);
    serviceOf(this.#kernel, 'answers')?.changeAddress(
      action.getAttribute('history') === 'push' ? 'push' : 'replace',
      url,
    );
  }

  /** Focus follows an id. Where nothing has it, or only the control that asked, it goes to a new `autofocus` field. */
  async #edit(work: (editor: Editor) => void, messages: string[], answer?: Answer): Promise<void> {
    const hasAutofocus = messages.some((html) => /autofocus/i.test(html));
    const known = hasAutofocus && !answer?.visit.event ? all(document, '[autofocus]') : [];
    const changed = await sessionOf(this.#kernel).edit(work, answer);
    const { element, submitter, event } = answer?.visit ?? {};
    const isFree = [document.body, element, submitter].includes(document.activeElement ?? document.body);
    if (!hasAutofocus || !isFree) return;
    const fields = changed.flatMap((root) => within(root, '[autofocus]')).filter((field) => !known.includes(field));
    autofocus(fields, { preventScroll: !event });
  }
}
