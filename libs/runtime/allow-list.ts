import type { Config, Webhook } from './config.js';

/** The first entry that allows a webhook address, if the configuration has one. */
export function entryFor({ webhooks = [] }: Config, address: string): Webhook | undefined {
  if (!URL.canParse(address)) return undefined;
  const url = new URL(address);
  // A receiver may decode these into a path outside the allowed one.
  if (url.username || url.password || /%2f|%5c|%25|;/i.test(url.pathname)) return undefined;
  return webhooks.find((entry) => {
    const { origin, pathname } = new URL(entry.url);
    const folder = pathname.endsWith('/') ? pathname : `${pathname}/`;
    return url.origin === origin && (url.pathname === pathname || url.pathname.startsWith(folder));
  });
}
