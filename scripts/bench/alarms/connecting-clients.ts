// Opens many streams at once, and reports how many alerts each had before its first summary.
import { parentPort, workerData } from 'node:worker_threads';
import WebSocket from 'ws';

const { url, streams } = workerData as { url: string; streams: number };

function countAlerts(): Promise<number> {
  return new Promise((resolve, reject) => {
    let alerts = 0;
    new WebSocket(`${url}/api/v1/stream`).on('error', reject).on('message', (data: Buffer) => {
      const start = data.toString('latin1', 0, 20);
      if (start.startsWith('{"type":"alert"')) alerts++;
      else if (start.startsWith('{"type":"summary"')) resolve(alerts);
    });
  });
}

parentPort!.postMessage(await Promise.all(Array.from({ length: streams }, countAlerts)));
