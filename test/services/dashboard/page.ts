// Serving the page, and reading it as an operator would.
import axe from 'axe-core';
import { join } from 'node:path';
import { expect } from 'vitest';
import { Client } from '../../../libs/client/client.js';
import { toNativeJson } from '../../../libs/formats/json/read.js';
import { listening, scratchFile, scratchFolder } from '../../support/processes.js';
import { smallGrid } from '../../support/small-grid.js';
import { soon } from './browser.js';

export async function serve(grid = smallGrid(), ...flags) {
  const data = join(scratchFolder(), 'data');
  const file = scratchFile('grid.json', toNativeJson(grid));
  const server = await listening('serve', '--grid', file, '--data', data, ...flags);
  return { server, data, url: server.url, client: new Client(server.url) };
}

export const button = (within, name) =>
  within.getByRole('button', { name, exact: typeof name === 'string' });
export const shows = (page, tile, value) =>
  soon(() => page.getByRole('group', { name: tile }).locator('.value').textContent()).toBe(value);
export const reads = (locator, text) => soon(() => locator.textContent()).toContain(text);
export async function find(page, text) {
  await page.getByRole('combobox', { name: /Find/ }).fill(text);
  await page.keyboard.press('Enter');
  return page.getByRole('region', { name: 'Inspector' });
}

export async function expectAccessible(page) {
  await page.evaluate(axe.source);
  const { violations, passes } = await page.evaluate('axe.run()');
  expect(violations.map(({ id, nodes }) => [id, nodes.map((node) => node.html)])).toEqual([]);
  expect(passes.map(({ id }) => id)).toContain('color-contrast');
}
