// Keeps the configuration's secrets out of the log, even when somebody sends one in the wrong place.
import type { Logger } from 'pino';
import { messageOf } from '../grid/errors.js';
import type { Config } from './config.js';

/** Messages quote only the start of a long text, so the start of a secret is enough to know it by. */
const KNOWN_BY_CHARS = 8;

/** Returns a function that replaces each secret in a text, whole or cut short. */
export function secretHider({ tokens = [], webhooks = [] }: Config): (text: string) => string {
  const secrets = [
    ...tokens.map(({ token }) => token),
    ...webhooks.flatMap(({ secret, token, password }) =>
      [secret, token ?? [], password ?? []].flat(),
    ),
  ];
  const forms = secrets.flatMap((secret) => [
    secret,
    JSON.stringify(secret).slice(1, -1),
    encodeURIComponent(secret),
    Buffer.from(secret).toString('base64url'),
  ]);
  const starts = new Set(forms.map((form) => form.slice(0, KNOWN_BY_CHARS)));
  const matched = (text: string, at: number, form: string) => {
    let length = 0;
    while (length < form.length && text[at + length] === form[length]) length++;
    return length;
  };
  return (text) => {
    for (const start of starts) {
      for (
        let at = text.indexOf(start);
        at >= 0;
        at = text.indexOf(start, at + '[secret]'.length)
      ) {
        const length = Math.max(...forms.map((form) => matched(text, at, form)));
        text = `${text.slice(0, at)}[secret]${text.slice(at + length)}`;
      }
    }
    return text;
  };
}

/** Text from outside is logged under `reason` or `err`, and never in a line's message. */
export function hidingSecrets(logger: Logger, config: Config): Logger {
  const hide = secretHider(config);
  const serialize = (value: unknown) => hide(messageOf(value));
  return logger.child({}, { serializers: { reason: serialize, err: serialize } });
}
