// The manual, as the tests read it.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

const FENCE = /^```(\w*)\n(.*?)^```$/gms;

const names = readdirSync(join(root, 'docs'), { recursive: true }).filter((name) =>
  name.endsWith('.md'),
);

export const pages = ['README.md', ...names.map((name) => `docs/${name}`)].map((path) => {
  const text = readFileSync(join(root, path), 'utf8');
  const blocks = [...text.matchAll(FENCE)].map(([, language, code]) => ({ path, language, code }));
  return { path, text, blocks, prose: text.replace(FENCE, '') };
});

export const pageAt = (path) => pages.find((page) => page.path === path);

export const blocksIn = (...languages) =>
  pages.flatMap(({ blocks }) => blocks).filter(({ language }) => languages.includes(language));

/** The first group of each match. */
export const found = (text, pattern) => [...text.matchAll(pattern)].map((match) => match[1]);
