import { execFile } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { promisify } from 'node:util';
import { expect, it, onTestFinished } from 'vitest';
import { freePort, isListening } from '../../scripts/local/daemon.js';
import { kafkaLacks } from '../../scripts/local/kafka.js';
import { redisLacks } from '../../scripts/local/redis.js';
import { describeUnless } from '../support/outside-programs.js';
import { listening, scratchFolder } from '../support/processes.js';

describeUnless(kafkaLacks() ?? redisLacks(), 'the script for local servers', () => {
  it('starts what `serve` needs, and stops it again', async () => {
    const dir = scratchFolder();
    async function script(...args) {
      const command = ['dist/scripts/local/main.js', ...args.map(String), '--dir', dir];
      return (await promisify(execFile)(process.execPath, command)).stdout.trim();
    }
    onTestFinished(() => script('stop'));
    const ports = [await freePort(), await freePort()];
    const flags = await script('start', '--kafka-port', ports[0], '--redis-port', ports[1]);
    expect(await script('status')).toMatch(/^kafka: running .*\nredis: running /);
    const monitor = await listening('serve', ...flags.split(' '));
    expect((await monitor.kill('SIGTERM')).status).toBe(0);

    await script('stop', '--wipe');
    expect(await Promise.all(ports.map(isListening))).toEqual([false, false]);
    expect(readdirSync(dir)).toEqual([]);
  });
});
