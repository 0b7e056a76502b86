import type { Manifest } from '../../session';
import { checkSelectors } from '../../shared/selectors';

export interface FormsConfig {
  forms: 'get' | 'all' | false;
  formSelector: string;
  /** In megabytes. */
  maxDownload: number;
}

export const manifest: Manifest<FormsConfig> = {
  name: 'forms',
  defaults: { forms: 'get', formSelector: '*', maxDownload: 2000 },
  rules: { forms: '"get"|"all"|false' },
  methods: ['form'],
  normalize(config) {
    checkSelectors({ formSelector: config.formSelector });
    return config;
  },
  signs: '[spx-form],form',
  holds: '[spx-form],:is(form,button,input)[spx-target]',
  visitOptions: { method: 'string', body: 'string|object' },
};
