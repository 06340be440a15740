// Headless Chromium, for the tests of the page.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';

const PATIENCE_MS = 60_000;
/** The shell is the same engine without the browser around it, and opens a page for far less. */
const NAMES = ['chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome'];

const executablePath =
  process.env.GRIDWARDEN_CHROMIUM ??
  NAMES.flatMap((name) =>
    process.env.PATH.split(delimiter).map((folder) => join(folder, name)),
  ).find(existsSync);

let browser;

/** A suite that needs a browser. Without one it skips and says so, or fails in CI. */
export function describeInBrowser(name, suite) {
  if (executablePath === undefined) {
    const reason = 'no chromium on PATH; install it, or set GRIDWARDEN_CHROMIUM';
    return it(name, (context) => {
      if (process.env.CI) throw new Error(reason);
      console.warn(`Skipped "${name}": ${reason}`);
      context.skip(reason);
    });
  }
  return describe(name, { timeout: 4 * PATIENCE_MS }, () => {
    beforeAll(async () => {
      // WebGL in software, since a test machine has no graphics card. The rest is faster without it.
      const args = ['--disable-quic', '--use-angle=swiftshader', '--enable-unsafe-swiftshader'];
      args.push('--disable-gpu-compositing');
      browser = await chromium.launch({ executablePath, args });
    });
    afterAll(() => browser?.close());
    suite();
  });
}

/** Opens the page. The test fails if it throws, breaks its security policy or calls another host. */
export async function openPage(url, options = {}) {
  const page = await browser.newPage({
    viewport: { width: 1280, height: 720 },
    reducedMotion: 'reduce',
    ...options,
  });
  page.setDefaultTimeout(PATIENCE_MS);
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('dialog', (dialog) => faults.push(`a dialog: ${dialog.message()}`));
  page.on(
    'console',
    (line) => /Content.Security.Policy/i.test(line.text()) && faults.push(line.text()),
  );
  page.on(
    'request',
    (request) => request.url().startsWith(new URL(url).origin) || faults.push(request.url()),
  );
  onTestFinished(async () => {
    await page.context().close();
    expect(faults).toEqual([]);
  });
  await page.goto(url);
  return page;
}

export const soon = (read) => expect.poll(read, { timeout: PATIENCE_MS, interval: 100 });
