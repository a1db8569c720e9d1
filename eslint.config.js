import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

/** What each folder of `src` may import. docs/architecture.md explains the layers. */
const layers = {
  syntax: [],
  flow: ['syntax'],
  expectations: ['flow', 'syntax'],
  issues: ['flow', 'syntax'],
  gst: ['flow', 'syntax'],
  scenario: ['gst', 'issues', 'flow', 'syntax'],
  run: ['scenario', 'gst', 'issues', 'expectations', 'flow', 'syntax'],
  reporters: ['run/outcome', 'expectations', 'flow', 'syntax'],
  streams: ['expectations', 'flow', 'syntax'],
  harness: ['streams', 'gst', 'flow', 'syntax'],
  vitest: ['streams', 'reporters', 'run', 'expectations', 'flow', 'syntax'],
};

const layerRules = Object.entries(layers).map(([folder, allowed]) => {
  const exceptions = [folder, ...allowed].map((name) => `${name}[/.]`).join('|');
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
              message: `src/${folder} may import: ${allowed.join(', ') || 'no other folder'}.`,
            },
            ...(folder === 'gst' ? [] : [{ regex: '^koffi', message: 'Only src/gst uses koffi.' }]),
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
    rules: {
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
