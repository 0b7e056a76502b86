import { expectTypeOf } from 'vitest';
import alone, { Component, type Options, type Spx } from '../../src/entries/components';
import spx, { type Options as MainOptions } from '../../src/entries';

class Counter extends Component({ state: { clicks: 0 } }) {}

// A program for the entry without navigation also compiles against the main one.
expectTypeOf(spx).toExtend<Spx>();
expectTypeOf<Options>().toExtend<MainOptions>();

expectTypeOf(alone.component<Counter>('counter')).toEqualTypeOf<Counter | undefined>();
alone({ components: [Counter], schema: null, logLevel: 0 });
// @ts-expect-error There is no navigation.
alone({ fragments: ['main'] });
