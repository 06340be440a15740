import type { Redis } from 'ioredis';
import { setMaxListeners } from 'node:events';
import { retry } from '../../concurrency/retry.js';
import { InputError, messageOf } from '../../grid/errors.js';
import { FORMAT_VERSION } from '../format.js';
import type {
  ChangedEntries,
  Checkpoint,
  CheckpointStore,
  CheckpointEntries,
  StageState,
} from '../ports.js';
import { REDIS_BACKOFF } from './connect.js';

// A checkpoint is one hash, so Redis keeps or loses it whole. Its fields are `format`, `epoch`,
// `offset`, `commits`, and each entry's name after a colon.

/**
 * An epoch follows Redis's clock, so that none is given out again after a wipe. A checkpoint of an
 * earlier format is marked with this one, which an earlier release then refuses.
 */
const CLAIM = `
local format = redis.call('HGET', KEYS[1], 'format')
if format and tonumber(format) > tonumber(ARGV[1]) then return {'format', format} end
local time = redis.call('TIME')
local former = tonumber(redis.call('HGET', KEYS[1], 'epoch') or 0)
local epoch = math.max(former + 1, time[1] * 1000000 + time[2])
redis.call('HSET', KEYS[1], 'format', ARGV[1], 'epoch', string.format('%.0f', epoch), 'commits', 0)
return redis.call('HGETALL', KEYS[1])`;

/**
 * Commits are counted. One that ioredis sends again is known by its number, and one that would
 * land on a hash which has lost its forerunners is refused.
 */
const COMMIT = `
local held = redis.call('HMGET', KEYS[1], 'epoch', 'commits')
if held[1] ~= ARGV[1] then return 0 end
local ahead = tonumber(ARGV[2]) - tonumber(held[2])
if ahead < 1 then return 1 end
if ahead > 1 then return 0 end
redis.call('HSET', KEYS[1], 'commits', ARGV[2], 'offset', ARGV[3])
local removals = 5 + tonumber(ARGV[4])
for i = 5, removals - 1 do redis.call('HDEL', KEYS[1], ARGV[i]) end
for i = removals, #ARGV, 2 do redis.call('HSET', KEYS[1], ARGV[i], ARGV[i + 1]) end
return 1`;

const PEEK = `return redis.call('HGETALL', KEYS[1])`;

function decode(fields: string[]) {
  const head: Record<string, number> = { offset: 0 };
  const entries: CheckpointEntries = new Map();
  for (let i = 0; i < fields.length; i += 2) {
    if (fields[i].startsWith(':')) entries.set(fields[i].slice(1), fields[i + 1]);
    else head[fields[i]] = Number(fields[i + 1]);
  }
  return { head, entries };
}

/** Whatever Redis refuses, be it for memory, replicas, its disk or rights, is tried again until `close`. */
export class RedisCheckpoints implements CheckpointStore {
  /** For each name whose call is being tried again, the reason. */
  private readonly refusals = new Map<string, string>();
  private readonly closing = new AbortController();
  /** For each name, this process's newest claim and the commits sent under it. */
  private readonly claims = new Map<string, { epoch: number; commits: number }>();

  constructor(
    private readonly redis: Redis,
    private readonly prefix: string,
    private readonly onTrouble?: (reason: string) => void,
  ) {
    // Each stage that waits listens to it.
    setMaxListeners(0, this.closing.signal);
  }

  get trouble(): string | undefined {
    const [refusal] = this.refusals.values();
    if (this.redis.status !== 'ready' && !refusal) return 'Redis is out of reach';
    return refusal && `Redis answers "${refusal}"`;
  }

  close(): void {
    this.closing.abort(new Error('the connection to Redis is closed'));
    this.redis.disconnect();
  }

  async claim(name: string): Promise<Checkpoint> {
    const { head, entries } = decode((await this.run(CLAIM, name, [FORMAT_VERSION])) as string[]);
    const { format, epoch, offset } = head;
    if (format !== FORMAT_VERSION) {
      throw new InputError(
        `Redis holds ${name} in format ${format}, and this release reads format ${FORMAT_VERSION}; upgrade gridwarden`,
      );
    }
    this.claims.set(name, { epoch, commits: 0 });
    return { epoch, offset, entries };
  }

  async peek(name: string): Promise<StageState> {
    const { head, entries } = decode((await this.run(PEEK, name, [])) as string[]);
    return { offset: head.offset, entries };
  }

  async commit(
    name: string,
    epoch: number,
    offset: number,
    changed: ChangedEntries,
  ): Promise<boolean> {
    const claim = this.claims.get(name);
    if (claim?.epoch !== epoch) return false;
    const [removed, written]: string[][] = [[], []];
    for (const [entry, value] of changed) {
      if (value === null) removed.push(`:${entry}`);
      else written.push(`:${entry}`, value);
    }
    const args = [epoch, ++claim.commits, offset, removed.length, ...removed, ...written];
    return (await this.run(COMMIT, name, args)) === 1;
  }

  async holds(name: string, epoch: number): Promise<boolean> {
    const claim = this.claims.get(name);
    if (claim?.epoch !== epoch) return false;
    const { commits } = claim;
    const held = await this.insist(name, () =>
      this.redis.hmget(this.prefix + name, 'epoch', 'commits'),
    );
    return Number(held[0]) === epoch && Number(held[1]) >= commits;
  }

  private run(script: string, name: string, args: (string | number)[]): Promise<unknown> {
    // As a list, since a large grid has more entries than a call can have arguments.
    return this.insist(name, () =>
      this.redis.call('EVAL', [script, 1, this.prefix + name, ...args]),
    );
  }

  private insist<T>(name: string, call: () => Promise<T>): Promise<T> {
    const onFailure = (error: unknown) => {
      const refusal = messageOf(error).replace(/\.? script: .*/s, '');
      this.refusals.set(name, refusal);
      this.onTrouble?.(refusal);
    };
    return retry(call, { backoff: REDIS_BACKOFF, signal: this.closing.signal, onFailure }).finally(
      () => this.refusals.delete(name),
    );
  }
}
