/// <reference types="vite/types/importMeta.d.ts" />
import spx, { type ComponentClass } from '../../src/entries';

spx.register(import.meta.glob('./components/*.ts'));
spx.register(import.meta.glob<ComponentClass>('./components/*.ts', { eager: true, import: 'default' }));
