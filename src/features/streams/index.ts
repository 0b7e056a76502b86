// This code also goes into the plugin's own file, so it takes only types from the kernel.
import type { Feature, Kernel } from '../../session';
import { checkValue } from '../../shared/options';
import type { FeatureMethods, Services } from '../contract';
import { Connections } from './connections';
import { Inbox } from './inbox';
import { manifest } from './manifest';
import { Messages } from './messages';
import { watchOldCopies } from './old-copies';
import type { StreamsOptions } from './options';
import { askAsTurboDoes } from './requests';
import { watchSignOuts } from './sign-outs';
import { watchSources } from './sources';

const MILLION = 1_000_000;

/** Applies the messages that a server pushes to `spx-stream` elements, or sends as an answer. */
export function streamsWith(options: StreamsOptions): Feature {
  return { ...manifest, start: (kernel) => start(kernel, options) };
}

export const streams = /* @__PURE__ */ streamsWith({});

function start(kernel: Kernel, { maxMessage = 2, actions = {} }: StreamsOptions): object {
  const isOwnRequest = askAsTurboDoes(kernel);
  const messages = new Messages(kernel, actions, isOwnRequest);
  const inbox = new Inbox(kernel, messages, maxMessage * MILLION);
  const connections = new Connections(kernel, inbox);
  watchSources(kernel, (addresses) => connections.listenTo(addresses));
  watchOldCopies(kernel, inbox, () => connections.catchUp());
  watchSignOuts(kernel, () => connections.reopen());

  const message: FeatureMethods['message'] = async (html) => {
    checkValue('html', html, 'string');
    await inbox.applyNow(html);
  };
  const service: Services['streams'] = { answer: (html, answer) => inbox.applyNow(html, answer) };
  return { message, service };
}
