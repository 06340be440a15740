// Takes the place of libs/client/socket.ts in the bundle.
import { Observable } from 'rxjs';
import { RequestError } from '../../libs/client/errors.js';

function base64url(text: string): string {
  const bytes = String.fromCharCode(...new TextEncoder().encode(text));
  return btoa(bytes).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

/** A browser cannot set a socket's headers, so the token goes as a subprotocol, not in the URL. */
export function openSocket(url: URL, token?: string): Observable<string> {
  return new Observable((observer) => {
    const socket = new WebSocket(url, token ? ['gridwarden', `bearer.${base64url(token)}`] : []);
    socket.onmessage = ({ data }: MessageEvent<string>) => observer.next(data);
    socket.onclose = () => observer.error(RequestError.unreachable(url, 'it hung up'));
    return () => socket.close();
  });
}
