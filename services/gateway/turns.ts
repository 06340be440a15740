const waiting: (() => void)[] = [];

function giveTurn(): void {
  waiting.shift()!();
  if (waiting.length > 0) setImmediate(giveTurn);
}

/**
 * Waits for a turn at a small piece of bulk work. The process gives one turn to each pass of its
 * event loop, so an event waits for one piece at a time, however many clients are being served.
 */
export function takeTurn(): Promise<void> {
  return new Promise((resolve) => {
    if (waiting.push(resolve) === 1) setImmediate(giveTurn);
  });
}
