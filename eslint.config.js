import js from '@eslint/js';
import { readdirSync } from 'node:fs';
import { defineConfig } from 'eslint/config';
import ts from 'typescript-eslint';

/** Bans static imports, re-exports and `import()` of any path that matches. */
function forbidImports(files, pattern, message) {
  const nodes =
    ':matches(ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration)';
  const selector = `${nodes}[source.value=/${pattern.replaceAll('/', '\\u002F')}/]`;
  return { files, rules: { 'no-restricted-syntax': ['error', { selector, message }] } };
}

const services = readdirSync(new URL('services', import.meta.url));
const packageEntry = '^gridwarden$|^(\\.\\./)+index\\.js$';

const layering = [
  forbidImports(['libs/**'], `(^|/)services/|${packageEntry}`, 'libs never imports services.'),
  ...services
    .filter((name) => name !== 'cli')
    .map((name) => {
      const others = services.filter((other) => other !== name).join('|');
      return forbidImports(
        [`services/${name}/**`],
        `^(\\.\\./)+(services/)?(${others})/|${packageEntry}`,
        'Services never import each other; the command line composes them.',
      );
    }),
];

export default defineConfig(
  { ignores: ['.cache', 'dist', 'gridwarden-data'] },
  js.configs.recommended,
  ts.configs.recommended,
  {
    files: ['index.ts', 'libs/**/*.ts', 'services/**/*.{ts,tsx}', 'scripts/**/*.ts'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' },
  },
  {
    files: ['**/*.js'],
    languageOptions: {
      globals: { process: 'readonly', console: 'readonly', fetch: 'readonly', URL: 'readonly' },
    },
  },
  layering,
);
