import { noteRequest, type Request } from '../../../../morph/update';
import { defineFeature, type Kernel, type Visit } from '../../../../session';
import { checkValue } from '../../../../shared/options';
import { after } from '../../../../shared/timing';
import type { Edit } from '../../../contract';
import { Batch } from '../editor';
import { keepForBack } from './copy';
import { manifest } from './manifest';

/** Looking for new links reads the whole page, so a run of patches shares one look. */
const SCAN_DELAY_MS = 100;

/** Puts HTML that came from elsewhere into the page: `spx.patch`, and `session.edit` for plugins. */
export const patch = /* @__PURE__ */ defineFeature(manifest, (kernel) => {
  const edit = createEdit(kernel);
  return {
    edit,
    async patch(html: string) {
      checkValue('html', html, 'string');
      return edit((editor) => editor.morph(editor.parse(html)));
    },
  };
});

function createEdit(kernel: Kernel): Edit {
  const requests = new WeakMap<Visit, Request>();
  const outdateCache = keepForBack(kernel);
  const scanSoon = throttledScan(kernel);
  const started = kernel.live.whenSourceKnown(kernel.signal);
  let hasStarted = false;
  void started.then(() => {
    hasStarted = true;
  });
  kernel.tap('begin', (visit) => {
    if (visit.element instanceof HTMLFormElement) requests.set(visit, noteRequest(visit.element, visit.isUnsafe));
  });

  // This code may come only with the answer, and then knows just what the form has sent.
  const requestOf = (visit: Visit): Request | undefined => {
    const { form, submitted, isUnsafe } = visit;
    return requests.get(visit) ?? (form && { form, held: submitted, isUnsafe });
  };

  return async (work, answer) => {
    if (!hasStarted) await started;
    if (kernel.signal.aborted) return [];
    outdateCache();
    scanSoon();
    return new Batch(kernel, answer, answer && requestOf(answer.visit)).run(work);
  };
}

function throttledScan({ moments, signal }: Kernel): () => void {
  let isDue = false;
  const scan = (): void => {
    isDue = false;
    moments.emit('scan');
  };
  return () => {
    if (!isDue) after(SCAN_DELAY_MS, signal, scan);
    isDue = true;
  };
}
