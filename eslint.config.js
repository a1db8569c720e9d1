import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';
import { importRules } from './scripts/import-rules.js';

/** What each folder of `src` may import, beside `support`. docs/architecture.md explains the layers. */
const layers = {
  support: [],
  syntax: [],
  content: [],
  host: [],
  flow: ['syntax'],
  expectations: ['content', 'flow', 'syntax'],
  issues: ['flow', 'syntax'],
  gst: ['host', 'flow', 'syntax'],
  scenario: ['gst', 'host', 'issues', 'flow', 'syntax'],
  kinds: ['scenario', 'gst', 'host', 'issues', 'expectations', 'content', 'flow', 'syntax'],
  run: ['kinds', 'scenario', 'gst', 'host', 'issues', 'expectations', 'content', 'flow', 'syntax'],
  reporters: ['run/outcome', 'expectations', 'content', 'flow', 'syntax'],
  streams: ['expectations', 'flow', 'syntax'],
  harness: ['streams', 'gst', 'host', 'flow', 'syntax'],
  vitest: ['streams', 'reporters', 'run', 'expectations', 'flow', 'syntax'],
};

const layerRules = Object.entries(layers).map(([folder, allowed]) => {
  const exceptions = [folder, 'support', ...allowed].map((name) => `${name}[/.]`).join('|');
  const folders = [...Object.keys(layers), 'cli'].join('|');
  return {
    files: [`src/${folder}/**/*.ts`],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            {
              regex: `^(\\.\\./)+(?!${exceptions})(${folders})/`,
              message: `src/${folder} may import: ${[...allowed, 'support'].join(', ')}.`,
            },
          ],
        },
      ],
    },
  };
});

export default defineConfig(
  { ignores: ['dist', 'build'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  // Scripts and tests use Node's globals; in the source, tsc finds undefined names.
  { rules: { 'no-undef': 'off' } },
  {
    files: ['src/**/*.ts', 'cli/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { imports: importRules },
    rules: {
      'imports/no-cycle': 'error',
      'imports/kinds-apart': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
      eqeqeq: 'error',
    },
  },
  layerRules,
);
