import { text } from 'node:stream/consumers';
import { Observable } from 'rxjs';
import WebSocket from 'ws';
import { RequestError } from './errors.js';

/** The text frames of one connection, which ends in a RequestError. The dashboard has its own. */
export function openSocket(url: URL, token?: string): Observable<string> {
  return new Observable((observer) => {
    const socket = new WebSocket(url, {
      headers: token ? { authorization: `Bearer ${token}` } : {},
    });
    socket.on('message', (data: Buffer) => observer.next(data.toString()));
    socket.on('error', (error) => observer.error(RequestError.unreachable(url, error.message)));
    socket.on('close', () => observer.error(RequestError.unreachable(url, 'it hung up')));
    socket.on('unexpected-response', (_request, response) => {
      const refuse = (body: string) =>
        observer.error(RequestError.refused(response.statusCode!, body));
      text(response).then(refuse, () => refuse(''));
    });
    return () => socket.terminate();
  });
}
