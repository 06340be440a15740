import type { Command } from 'commander';

export function declare(program: Command): void {
  void program;
}
