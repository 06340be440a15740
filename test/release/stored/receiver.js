import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';

/** A webhook's receiver, which notes the cursors that it takes while it is `open`. */
export async function startReceiver() {
  const server = createServer(async (request, response) => {
    const { cursor } = await json(request);
    if (receiver.open) receiver.cursors.push(cursor);
    response.writeHead(receiver.open ? 200 : 503).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  // With a path of its own, no stored address is ever on its allow-list.
  const url = `http://127.0.0.1:${server.address().port}/${Date.now()}`;
  const receiver = {
    open: true,
    cursors: [],
    config: { webhooks: [{ url, secret: 'sixteen-characters' }] },
    async subscribe(monitorUrl, { name, filter }) {
      const request = { method: 'PUT', body: JSON.stringify({ url, filter }) };
      const response = await fetch(`${monitorUrl}/api/v1/subscriptions/${name}`, request);
      if (!response.ok) throw new Error(await response.text());
    },
    close: () => void server.close().closeAllConnections(),
  };
  return receiver;
}
