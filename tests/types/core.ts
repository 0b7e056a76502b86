import { createSpx, forms, type Feature } from '../../src/entries/core';

const greeting: Feature<{ greeting: string }, { greet(): string }> = {
  name: 'greeting',
  defaults: { greeting: 'Hello' },
  methods: ['greet'],
  start: (_kernel, config) => ({ greet: () => config.greeting }),
};

const spx = createSpx([forms, greeting]);
spx({ fragments: ['main'], forms: 'all', greeting: 'Hi' });
export const said: string = spx.greet();

// @ts-expect-error The option of a feature has the type of its default.
spx({ greeting: 1 });
// @ts-expect-error No feature has this option.
spx({ farewell: 'Bye' });

createSpx([])({ fragments: ['main'], hover: { threshold: 50 } });
