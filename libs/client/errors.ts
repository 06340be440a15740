/** The monitor could not be reached (no `status`), or it refused the request. */
export class RequestError extends Error {
  override name = 'RequestError';

  constructor(
    message: string,
    readonly status?: number,
  ) {
    super(message);
  }

  static unreachable(url: URL, reason: string): RequestError {
    const advice = /self.signed|unable to (verify|get local)/.test(reason)
      ? '; to trust its authority, name that certificate in NODE_EXTRA_CA_CERTS'
      : '';
    return new RequestError(`cannot reach a monitor at ${url.host}: ${reason}${advice}`);
  }

  static refused(status: number, body: string): RequestError {
    let message: unknown;
    try {
      ({ message } = JSON.parse(body) as { message?: unknown });
    } catch {
      // Something other than gridwarden answered.
    }
    return new RequestError(
      typeof message === 'string' ? message : `HTTP status ${status}`,
      status,
    );
  }
}
