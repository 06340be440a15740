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

/** A library imports only those before it. */
const libraries = [
  'graph',
  'grid',
  'concurrency',
  'events',
  'alerts',
  'topology',
  'powerflow',
  'studies',
  'formats',
  'generators',
  'research',
  'log',
  'stages',
  'runtime',
  'rounds',
  'history',
  'client',
];

const foldersIn = (folder) => readdirSync(new URL(folder, import.meta.url));
const unplaced = foldersIn('libs').find((name) => !libraries.includes(name));
if (unplaced) throw new Error(`Give libs/${unplaced} its place among the libraries`);

const services = foldersIn('services');
const packageEntry = '^gridwarden$|^(\\.\\./)+index\\.js$';
const siblings = (parent, names) => `^(\\.\\./)+(${parent}/)?(${names.join('|')})/`;

/** The monitor composes the services of the stages, and the command line starts the monitor. */
const barredFrom = (name) =>
  name === 'monitor' ? ['cli'] : services.filter((other) => other !== name);

const layering = [
  ...libraries.map((name, place) =>
    forbidImports(
      [`libs/${name}/**`],
      `${siblings('libs', [...libraries.slice(place + 1), 'services'])}|${packageEntry}`,
      'A library imports no service, and only the libraries listed before it.',
    ),
  ),
  ...services
    .filter((name) => name !== 'cli')
    .map((name) =>
      forbidImports(
        [`services/${name}/**`],
        `${siblings('services', barredFrom(name))}|${packageEntry}`,
        'Only the monitor and the command line import other services.',
      ),
    ),
  {
    ...forbidImports(
      ['index.ts', 'scripts/**'],
      '(^|/)services/cli/',
      'Nothing imports services/cli.',
    ),
    // It writes the reference of the commands from their declarations.
    ignores: ['scripts/docs/commands.ts'],
  },
];

export default defineConfig(
  { ignores: ['.cache', 'dist', 'gridwarden-data'] },
  js.configs.recommended,
  ts.configs.recommended,
  {
    files: ['index.ts', 'libs/**/*.ts', 'services/**/*.{ts,tsx}', 'scripts/**/*.ts'],
    // AssemblyScript has types of its own, which its compiler checks.
    ignores: ['libs/powerflow/simd/assembly/**'],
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
