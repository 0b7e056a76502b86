import { defineConfig } from 'vitest/config';

// A file that needs a DOM starts with the comment `@vitest-environment happy-dom`.
export default defineConfig({ test: { include: ['tests/unit/**/*.test.js'] } });
