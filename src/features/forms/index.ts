import { defineFeature } from '../../session';
import type { FeatureMethods, Services } from '../contract';
import { manifest } from './manifest';
import { observeForms } from './observe';
import { guardRedirects } from './redirects';
import { isRepeat } from './repeats';
import { submitForm, submitFromCode } from './submit';
import { sendUnsafeRequests } from './unsafe';

/** Submits forms without a full load, and lets any visit have a `method` and a `body`. */
export const forms = /* @__PURE__ */ defineFeature(manifest, (kernel, config) => {
  kernel.use('navigate', (intent, next) => (isRepeat(kernel, intent) ? kernel.shown.page : next()));
  observeForms(kernel, config);
  sendUnsafeRequests(kernel, config.maxDownload);
  guardRedirects(kernel);
  const form: FeatureMethods['form'] = (element, options) => submitFromCode(kernel, element, options);
  const service: Services['forms'] = {
    submitFor: (element, field, event) => submitForm(kernel, element, { event }, field),
  };
  return { form, service };
});

export { upload } from './upload';
