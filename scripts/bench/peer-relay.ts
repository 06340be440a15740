// The least that a durable service could do: sync each event to a file, then send it on as an alert.
import { open } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { WebSocketServer } from 'ws';

const file = await open(process.argv[2], 'a');
let waiting: { body: string; done: () => void }[] = [];
let syncing = false;

async function sync(): Promise<void> {
  for (syncing = true; waiting.length > 0;) {
    const group = waiting;
    waiting = [];
    await file.write(group.map(({ body }) => body).join('\n'));
    await file.datasync();
    for (const { body, done } of group) {
      const { id } = JSON.parse(body) as { id: string };
      const frame = JSON.stringify({ type: 'alert', alert: { eventId: id } });
      for (const socket of sockets.clients) socket.send(frame);
      done();
    }
  }
  syncing = false;
}

const server = createServer((request, response) => {
  void text(request).then((body) => {
    waiting.push({ body, done: () => response.end('{}') });
    if (!syncing) void sync();
  });
});
const sockets = new WebSocketServer({ server });
server.listen(0, '127.0.0.1', () => {
  console.log(`listening on http://127.0.0.1:${(server.address() as AddressInfo).port}`);
});
