import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { toNativeJson } from '../../../libs/formats/json/read.js';
import { checkConfig } from '../../../libs/runtime/config.js';
import {
  eventually,
  gridwarden,
  jsonLines,
  launch,
  scratchFile,
  scratchFolder,
  whenListening,
} from '../../support/processes.js';
import { outage, smallGrid } from '../../support/small-grid.js';

const TOKEN = 'f3a9c1d27be84650'.repeat(5);

function serve(flags, env = {}) {
  const grid = scratchFile('grid.json', toNativeJson(smallGrid()));
  const args = ['serve', '--grid', grid, '--data', scratchFolder(), '--port', 0, ...flags];
  return whenListening(launch(args, { env }));
}

it('logs no token, wherever it is sent', async () => {
  const monitor = await serve(['--log-level', 'debug'], { GRIDWARDEN_TOKENS: `producer:${TOKEN}` });
  for (const path of [`api/v1/summary?token=${TOKEN}`, `api/v1/${TOKEN}`, TOKEN, `%zz${TOKEN}`]) {
    await fetch(`${monitor.url}/${path}`, { headers: { 'x-api-key': TOKEN } });
  }
  const headers = { authorization: `Bearer ${TOKEN}`, 'content-type': 'application/json' };
  const body = JSON.stringify(outage(TOKEN));
  await fetch(`${monitor.url}/api/v1/events`, { method: 'POST', headers, body });
  await eventually(() => expect(monitor.stderr).toMatch(/\[secret\].*event rejected/));
  await monitor.kill('SIGTERM');
  expect(monitor.stderr).toMatch(/"route":"\/api\/v1\/summary".*"statusCode":401/);

  const runs = await Promise.all([
    gridwarden('watch', '--url', monitor.url.replace('//', `//desk:${TOKEN}@`)),
    launch(['watch', '--url', monitor.url], { env: { GRIDWARDEN_TOKEN: `${TOKEN}\nx` } }).ended,
    gridwarden('serve', '--config', scratchFile('config.json', `{"${TOKEN}":"viewer"}`)),
    gridwarden('serve', '--config', `{"tokens":["${TOKEN}"]}`),
  ]);
  expect(runs.map(({ status }) => status)).toEqual([2, 2, 2, 2]);
  for (const { stderr } of [monitor, ...runs]) expect(stderr).not.toContain(TOKEN.slice(0, 8));
});

it("refuses half of a receiver's credentials, or two kinds", () => {
  for (const credentials of [{ username: 'a' }, { username: 'a', password: 'b', token: TOKEN }]) {
    const webhooks = [{ url: 'http://127.0.0.1/', secret: TOKEN, ...credentials }];
    expect(() => checkConfig({ webhooks })).toThrow(/a token, or a username and a password/);
  }
});

it('speaks TLS to commands that trust its certificate', async () => {
  const [key, cert] = ['key', 'cert'].map((name) => join(scratchFolder(), `${name}.pem`));
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test';
  const names = ['-addext', 'subjectAltName=IP:127.0.0.1', '-keyout', key, '-out', cert];
  execFileSync('openssl', [...request.split(' '), ...names], { stdio: 'pipe' });
  const { url } = await serve(['--tls-cert', cert, '--tls-key', key]);
  expect(url).toMatch(/^https:/);

  const env = { NODE_EXTRA_CA_CERTS: cert };
  const events = scratchFile('events.jsonl', jsonLines([outage('CD')]));
  const watch = launch(['watch', '--url', url, '--json'], { env });
  expect((await launch(['send', events, '--url', url], { env }).ended).status).toBe(0);
  await eventually(() => expect(watch.stdout).toMatch(/islanding/));
  expect((await gridwarden('send', events, '--url', url)).stderr).toMatch(/NODE_EXTRA_CA_CERTS/);
  expect(await gridwarden('serve', '--tls-cert', cert, '--tls-key', cert)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/TLS needs a certificate and its own unencrypted key/),
  });
});
