import type { Manifest } from '../../../../session';

export const manifest: Manifest = {
  name: 'patch',
  methods: ['patch'],
  sessionMethods: ['edit'],
};
