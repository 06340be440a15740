/** A command's code loads only when it runs, so that a study does not wait for a web server. */
export function lazily<Args extends unknown[]>(
  load: () => Promise<{ run: (...args: Args) => Promise<void> }>,
): (...args: Args) => Promise<void> {
  return async (...args: Args) => (await load()).run(...args);
}
