import { Type, type Static } from '@sinclair/typebox';
import { TypeCompiler } from '@sinclair/typebox/compiler';
import { readFileSync } from 'node:fs';
import { parseJson } from '../formats/input/json-file.js';
import { Source } from '../formats/input/source.js';
import { decodeText } from '../formats/input/text.js';
import { FileError, InputError, messageOf } from '../grid/errors.js';
import { limits } from '../grid/limits.js';

const strict = { additionalProperties: false };
const secret = Type.String({ minLength: limits.secretChars, pattern: '^[!-~]+$' });

const roleSchema = Type.Union([
  Type.Literal('viewer'),
  Type.Literal('operator'),
  Type.Literal('producer'),
]);
export type Role = Static<typeof roleSchema>;

/** A receiver is sent `token` as a bearer token, or `username` and `password` by basic authentication. */
const webhookSchema = Type.Object(
  {
    url: Type.String(),
    secret,
    token: Type.Optional(secret),
    username: Type.Optional(Type.String({ pattern: '^[^:]+$' })),
    password: Type.Optional(Type.String({ minLength: 1 })),
  },
  strict,
);
export type Webhook = Static<typeof webhookSchema>;

const configSchema = Type.Object(
  {
    tokens: Type.Optional(
      Type.Array(
        Type.Object(
          { name: Type.Optional(Type.String()), role: roleSchema, token: secret },
          strict,
        ),
      ),
    ),
    /** The names by which clients reach the gateway, beside its own address and localhost. */
    hosts: Type.Optional(Type.Array(Type.String())),
    /** The allow-list: a subscription's address must be one of these, or lie below one. */
    webhooks: Type.Optional(Type.Array(webhookSchema)),
  },
  strict,
);

/** Who may talk to a monitor, and whom it may call. Nothing of it enters the log. */
export type Config = Static<typeof configSchema>;

/** Says where a configuration is wrong without ever showing a value, which may be a secret. */
export function checkConfig(config: unknown, origin = 'the configuration'): Config {
  const fault = TypeCompiler.Compile(configSchema).Errors(config).First();
  if (fault) {
    const field = fault.path.split('/').at(-1);
    const reason =
      field === 'role'
        ? 'must be viewer, operator or producer'
        : field === 'token' || field === 'secret'
          ? `must be at least ${limits.secretChars} printable ASCII characters, without spaces`
          : fault.message.toLowerCase();
    // An unknown field as long as a secret may be one.
    const path = fault.path.replace(new RegExp(`[^/]{${limits.secretChars},}`), '…');
    throw new InputError(`${origin}: ${path || 'the whole'}: ${reason}`);
  }
  const checked = config as Config;
  checked.webhooks?.forEach(({ url, token, username, password }, index) => {
    if (!username !== !password || (token && username)) {
      throw new InputError(
        `${origin}: /webhooks/${index}: takes a token, or a username and a password`,
      );
    }
    if (URL.canParse(url) && /^https?:$/.test(new URL(url).protocol)) return;
    throw new InputError(`${origin}: /webhooks/${index}/url: must be an http or https address`);
  });
  return checked;
}

/** From a JSON file, plus GRIDWARDEN_TOKENS (`role:token,…`) and GRIDWARDEN_HOSTS. */
export function readConfig(
  path: string | undefined,
  env: NodeJS.ProcessEnv,
  warn: (message: string) => void = console.warn,
): Config {
  const file = path === undefined ? {} : checkConfig(readJson(path, warn), path);
  const items = (list = '') =>
    list
      .split(',')
      .map((item) => item.trim())
      .filter(Boolean);
  const tokens = items(env.GRIDWARDEN_TOKENS).map((item) => ({
    role: item.slice(0, Math.max(0, item.indexOf(':'))),
    token: item.slice(item.indexOf(':') + 1),
  }));
  return {
    ...file,
    tokens: [...(file.tokens ?? []), ...checkConfig({ tokens }, 'GRIDWARDEN_TOKENS').tokens!],
    hosts: [...(file.hosts ?? []), ...items(env.GRIDWARDEN_HOSTS)],
  };
}

function readJson(file: string, warn: (message: string) => void): unknown {
  if (file.trimStart().startsWith('{')) {
    throw new InputError('--config and GRIDWARDEN_CONFIG take the path of a file, not its content');
  }
  let bytes: Buffer;
  try {
    bytes = readFileSync(file);
  } catch (error) {
    throw new FileError({ file }, `cannot be read: ${messageOf(error)}`);
  }
  const guessed = () => warn(`${file}: not UTF-8, so read as Windows-1252; save it as UTF-8`);
  try {
    return parseJson(new Source(file, decodeText(bytes, file, guessed)));
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    // What the parser found there may be a secret.
    throw new FileError(error.place, error.reason.replace(/, but found .*/s, ''));
  }
}
