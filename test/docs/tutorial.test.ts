// The tutorial's own blocks, typed from top to bottom, with free ports in place of its two.
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { delimiter, join } from 'node:path';
import { expect, it } from 'vitest';
import { eventually, launch, scratchFolder } from '../support/processes.js';
import { pageAt, root } from './manual.js';

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

it('runs from top to bottom, and shows all that is printed', async () => {
  const [folder, bin] = [scratchFolder(), scratchFolder()];
  const main = join(root, 'dist/services/cli/main.js');
  const script = `#!/bin/sh\nexec "${process.execPath}" "${main}" "$@"\n`;
  writeFileSync(join(bin, 'gridwarden'), script, { mode: 0o755 });
  const [monitorPort, receiverPort] = await freePorts(2);
  const withPorts = (text) =>
    text.replace(/\b742[01]\b/g, (port) => (port === '7420' ? monitorPort : receiverPort));
  const env = {
    PATH: `${bin}${delimiter}${process.env.PATH}`,
    GRIDWARDEN_URL: `http://127.0.0.1:${monitorPort}`,
  };

  const runs = [];
  const running = new Map();
  async function type(code) {
    const keepsRunning = /^(\w+) .*# keeps running$/m;
    const program = keepsRunning.exec(code)?.[1];
    // The reader stops a program with Ctrl-C before starting it again.
    if (running.has(program)) expect((await running.get(program).kill('SIGINT')).status).toBe(0);
    const typed = `cd "${folder}"\n${code.replace(keepsRunning, 'exec $&')}`;
    const run = launch(['-eo', 'pipefail', '-c', typed], { program: ['bash'], env });
    runs.push(run);
    if (program) running.set(program, run);
    else expect((await run.ended).status, run.stderr).toBe(0);
  }
  async function read(shown) {
    await eventually(() => expect(runs.map(({ stdout }) => stdout)).toContain(shown));
    runs.find(({ stdout }) => stdout === shown).stdout = '';
  }

  const { blocks } = pageAt('docs/tutorial.md');
  expect(new Set(blocks.map(({ language }) => language))).toEqual(new Set(['sh', 'text']));
  for (const { language, code } of blocks) await (language === 'sh' ? type : read)(withPorts(code));

  expect([...running.values()].map(({ status }) => status)).toEqual([undefined, undefined]);
  expect(runs.map(({ stdout }) => stdout).join('')).toBe('');
});
