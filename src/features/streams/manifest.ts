import type { Manifest } from '../../session';

const SOURCES = '[spx-stream],turbo-stream-source';

export const manifest: Manifest = {
  name: 'streams',
  needs: ['patch'],
  methods: ['message'],
  signs: `${SOURCES},[data-turbo-stream]`,
  // A form on such a page offers the server to answer with a message.
  holds: `[data-turbo-stream],:root:has(${SOURCES}) :is(form,[spx-method])`,
};
