import { defineConfig } from 'vitest/config';

// A file that needs a DOM starts with the comment `@vitest-environment happy-dom`.
export default defineConfig({ define: { DEVELOPMENT: 'true' }, test: { include: ['tests/unit/**/*.test.js'] } });
