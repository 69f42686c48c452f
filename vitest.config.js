import { defineConfig } from 'vitest/config';
import { SkipReporter } from './test/helpers/skip-reporter.js';

export default defineConfig({
  // Otherwise each source map of @actions/workflow-parser gets a warning.
  logLevel: 'error',
  test: {
    include: ['test/**/*.test.js', 'e2e/**/*.test.js'],
    reporters: ['default', new SkipReporter()],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Their imports have no extensions, so Node alone cannot load them.
    server: { deps: { inline: [/@actions\//, /clipanion/] } },
  },
});
