/** Resolves at the first Ctrl-C or SIGTERM. A second one ends the process at once. */
export function interrupted(): Promise<void> {
  return new Promise((resolve) => {
    const signals = ['SIGINT', 'SIGTERM'];
    let firstMs: number | undefined;
    const handle = () => {
      firstMs ??= performance.now();
      // npm passes on the Ctrl-C that the terminal has already sent, which is not a second one.
      if (performance.now() - firstMs > 500) process.exit(1);
      resolve();
    };
    for (const signal of signals) process.on(signal, handle);
  });
}
