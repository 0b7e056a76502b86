import type { Feature } from '../../session/feature';
import { checkSelectors } from '../../session/options';
import { messagesOf, type FeatureMethods } from '../contract';
import { download } from './download';
import { observeForms, type FormsConfig } from './observe';
import { guardRedirects } from './redirects';
import { isRepeat, watchDoubleClicks } from './repeats';
import { submitForm, submitFromCode } from './submit';
import { sendUnsafeRequests } from './unsafe';

/** Submits forms without a full load, and lets any visit have a `method` and a `body`. */
export const forms: Feature<FormsConfig, Pick<FeatureMethods, 'form'>> = {
  name: 'forms',
  defaults: { forms: 'get', formSelector: '*', maxDownload: 2000 },
  rules: { forms: '"get"|"all"|false' },
  methods: ['form'],
  normalize(config) {
    checkSelectors({ formSelector: config.formSelector });
    return config;
  },
  start(kernel, config) {
    kernel.visitOptions.define('method', 'string');
    kernel.visitOptions.define('body', 'string|object');
    const isSecondClick = watchDoubleClicks(kernel);
    kernel.use('navigate', (intent, next) =>
      isSecondClick(intent) || isRepeat(kernel, intent) ? kernel.shown.page : next(),
    );
    kernel.tap('ready', () => observeForms(kernel, config));
    kernel.tap('file', download);
    messagesOf(kernel).on('submit', (form, field, event) => submitForm(kernel, form, { event }, field));
    sendUnsafeRequests(kernel, config.maxDownload);
    guardRedirects(kernel);
    return { form: (form, options) => submitFromCode(kernel, form, options) };
  },
};
