// The parts of the cluster's adapters that need no server.
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { Random } from '../../../libs/graph/random/random.js';
import { kafkaAccess, redisAccess } from '../../../libs/log/cluster-access.js';
import { assignStickily } from '../../../libs/log/kafka/assignment.js';
import { encodeProduce } from '../../../libs/log/kafka/produce.js';
import { decodeBatches } from '../../../libs/log/kafka/record-batches.js';
import { gridwarden, scratchFile, scratchFolder } from '../../support/processes.js';

const require = createRequire(import.meta.url);

it('shares partitions evenly, and moves no more than it must', () => {
  const random = new Random(1);
  for (let round = 0; round < 200; round++) {
    const partitions = 1 + random.below(20);
    const before = assignStickily(Array(1 + random.below(6)).fill([]), partitions);
    const after = assignStickily([[], ...before], partitions);
    const sizes = after.map((share) => share.length);
    expect(after.flat().sort((a, b) => a - b)).toEqual([...Array(partitions).keys()]);
    expect(Math.max(...sizes) - Math.min(...sizes)).toBeLessThanOrEqual(1);
    expect(sizes[0]).toBe(Math.floor(partitions / after.length));
    before.forEach((share, i) => expect(share).toEqual(expect.arrayContaining(after[i + 1])));
  }
  expect(assignStickily([[0], [0]], 1).flat()).toEqual([0]);
});

it('encodes a produce request byte for byte as kafkajs does', async () => {
  const theirs = require('kafkajs/src/protocol/requests/produce/v7/request.js');
  const random = new Random(1);
  const nowMs = 1_800_000_000_123;
  const now = vi.spyOn(Date, 'now').mockReturnValue(nowMs);
  onTestFinished(() => now.mockRestore());
  const message = () => ({
    value: Buffer.alloc(random.below(random.pick([3, 70, 9000])), `é${random.below(1000)}`),
    headers: random.pick([undefined, { tag: 'ü'.repeat(random.below(70)) }, { a: '', b: 'c' }]),
  });
  for (let round = 0; round < 30; round++) {
    const partitions = Array.from({ length: 1 + random.below(3) }, (_, partition) => ({
      partition,
      firstSequence: random.below(2 ** 31),
      messages: Array.from({ length: 1 + random.below(80) }, message),
    }));
    const topicData = [{ topic: 'grid.results', partitions }];
    const request = { topicData, producerId: 2 ** 33 - round, producerEpoch: round };
    const { buffer } = await theirs({ ...request, acks: -1, timeout: 30_000 }).encode();
    expect(encodeProduce(request, nowMs).equals(buffer)).toBe(true);
  }
});

describe('record batches', () => {
  async function batch(firstOffset, texts, compression = 0) {
    const { RecordBatch } = require('kafkajs/src/protocol/recordBatch/v0');
    const Record = require('kafkajs/src/protocol/recordBatch/record/v0');
    const records = texts.map((value, offsetDelta) => Record({ value, offsetDelta }));
    const lastOffsetDelta = texts.length - 1;
    return (await RecordBatch({ firstOffset, lastOffsetDelta, records, compression })).buffer;
  }

  it('begin at the offset asked for, and end before a batch that is cut off', async () => {
    const last = await batch(2 ** 32 + 3, ['d']);
    const bytes = Buffer.concat([await batch(2 ** 32, ['a', 'b', 'c']), last.subarray(0, -1)]);
    expect(await decodeBatches(bytes, 2 ** 32 + 1, [], '')).toMatchObject({
      records: [
        { offset: 2 ** 32 + 1, value: 'b' },
        { offset: 2 ** 32 + 2, value: 'c' },
      ],
      next: 2 ** 32 + 3,
    });
  });

  it('turn one that cannot be unpacked into a fault, and go on', async () => {
    const broken = (await batch(0, ['a', 'b'], 1)).fill(7, 70);
    const { records } = await decodeBatches(
      Buffer.concat([broken, await batch(2, ['c'])]),
      0,
      [],
      '',
    );
    expect(records).toMatchObject([
      { offset: 1, fault: expect.stringMatching(/offsets 0 to 1 cannot be unpacked/) },
      { offset: 2, value: 'c', fault: undefined },
    ]);
  });
});

describe('the settings of a cluster', () => {
  it('come from the environment, or from files that it names', () => {
    const env = {
      GRIDWARDEN_KAFKA_TLS: 'true',
      GRIDWARDEN_KAFKA_SASL: 'SCRAM-SHA-512',
      GRIDWARDEN_KAFKA_USERNAME: 'warden',
      GRIDWARDEN_KAFKA_PASSWORD_FILE: scratchFile('password', 'two words\n'),
    };
    expect(kafkaAccess('a:1, b:2', env)).toEqual({
      brokers: ['a:1', 'b:2'],
      tls: {},
      sasl: { mechanism: 'scram-sha-512', username: 'warden', password: 'two words' },
    });
    expect(redisAccess('cache:6380', env)).toEqual({ url: 'redis://cache:6380' });
  });

  it.each([
    [{ GRIDWARDEN_KAFKA_TLS: 'yes' }, /must be true or false/],
    [{ GRIDWARDEN_KAFKA_SASL: 'gssapi' }, /must be one of plain/],
    [{ GRIDWARDEN_KAFKA_USERNAME: 'warden' }, /needs .*PASSWORD/],
    [{ GRIDWARDEN_KAFKA_CA_FILE: 'no/such.pem' }, /cannot read GRIDWARDEN_KAFKA_CA_FILE/],
  ])('refuse %j', (env, reason) => expect(() => kafkaAccess('a:1', env)).toThrow(reason));

  it.each([
    ['--role shard', /--role is for a cluster/],
    ['--kafka 127.0.0.1:1', /needs both --kafka and --redis/],
    ['--kafka 127.0.0.1 --redis 127.0.0.1:1', /--kafka takes HOST:PORT/],
    [
      '--kafka 127.0.0.1:1 --redis http://:secret@127.0.0.1:1',
      /--redis takes a URL such as [^@]*$/,
    ],
    ['--kafka 127.0.0.1:1 --redis 127.0.0.1:1 --name a/b', /--name takes/],
    ['--kafka 127.0.0.1:1 --redis 127.0.0.1:1 --data here', /leave out --data/],
  ])('refuse `serve %s`', async (flags, reason) => {
    const run = await gridwarden('serve', ...flags.split(' '));
    expect(run).toMatchObject({ status: 2, stderr: expect.stringMatching(reason) });
  });
});

it('starts embedded without loading kafkajs or ioredis', () => {
  const program = `
    import { createRequire } from 'node:module';
    import './dist/services/cli/commands/serve.js';
    import { startMonitor } from './dist/services/monitor/embedded.js';
    await (await startMonitor({ data: process.argv[1], port: 0 })).stop();
    console.log(Object.keys(createRequire(import.meta.url).cache).join('\\n'));`;
  const args = ['--input-type=module', '-e', program, scratchFolder()];
  const { stdout } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  expect(stdout).toMatch(/node_modules.fastify/);
  expect(stdout).not.toMatch(/node_modules.(kafkajs|ioredis)/);
});
