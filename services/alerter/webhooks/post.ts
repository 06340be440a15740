import { createHmac } from 'node:crypto';
import { messageOf } from '../../../libs/grid/errors.js';
import { limits } from '../../../libs/grid/limits.js';
import type { Webhook } from '../../../libs/runtime/config.js';

export interface Payload {
  /** The same on every attempt, so that a receiver can drop repeats. */
  id: string;
  body: string;
}

/** As the Standard Webhooks specification has it, so that its libraries can verify. */
function sign(secret: string, content: string): string {
  const key = secret.startsWith('whsec_')
    ? Buffer.from(secret.slice('whsec_'.length), 'base64')
    : secret;
  return `v1,${createHmac('sha256', key).update(content).digest('base64')}`;
}

function authorization({ token, username, password }: Webhook): { authorization?: string } {
  if (token) return { authorization: `Bearer ${token}` };
  if (!username) return {};
  return { authorization: `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}` };
}

/** One attempt. Returns why it failed, or undefined. */
export async function post(
  url: string,
  entry: Webhook,
  { id, body }: Payload,
  stop: AbortSignal,
): Promise<string | undefined> {
  const timestamp = String(Math.floor(Date.now() / 1000));
  const attempt = new AbortController();
  const giveUp = () => attempt.abort(new Error(`no answer within ${limits.webhookMs / 1000} s`));
  const timer = setTimeout(giveUp, limits.webhookMs);
  stop.addEventListener('abort', giveUp);
  try {
    const response = await fetch(url, {
      method: 'POST',
      headers: {
        'content-type': 'application/json',
        'webhook-id': id,
        'webhook-timestamp': timestamp,
        'webhook-signature': sign(entry.secret, `${id}.${timestamp}.${body}`),
        ...authorization(entry),
      },
      body,
      // A redirect could lead off the allow-list.
      redirect: 'manual',
      signal: attempt.signal,
    });
    await response.body?.cancel();
    if (response.ok) return undefined;
    const redirected = response.status >= 300 && response.status < 400;
    return `status ${response.status}${redirected ? '; redirects are not followed' : ''}`;
  } catch (error) {
    const { cause = error } = error as Error;
    return messageOf(cause) || ((cause as NodeJS.ErrnoException).code ?? 'no connection');
  } finally {
    clearTimeout(timer);
    stop.removeEventListener('abort', giveUp);
  }
}
