import type { Manifest } from '../../../session';

export const manifest: Manifest = {
  name: 'capture',
  methods: ['capture'],
  signs: '[spx-cache*=update i]',
};
