import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

const VENV = resolve(process.env.GRIDWARDEN_BENCH_VENV ?? '.cache/python');
const PYTHON = join(VENV, 'bin', 'python');

function install(packages: string[]): void {
  const quiet = { stdio: ['ignore', 2, 2] as ['ignore', number, number] };
  if (!existsSync(PYTHON)) execFileSync('python3', ['-m', 'venv', VENV], quiet);
  for (const name of packages) {
    const stamp = join(VENV, `installed-${name}`);
    if (existsSync(stamp)) continue;
    execFileSync(PYTHON, ['-m', 'pip', 'install', '--quiet', name], quiet);
    writeFileSync(stamp, '');
  }
}

/** Runs a peer's script, named from scripts/bench, and returns the JSON that it prints. */
export function runPython<Output>(
  script: string,
  packages: string[],
  args: string[] = [],
  threads = 1,
): Output {
  install(packages);
  const env: NodeJS.ProcessEnv = { ...process.env, PYTHONDONTWRITEBYTECODE: '1' };
  for (const pool of ['OMP', 'OPENBLAS', 'MKL', 'NUMBA', 'RAYON'])
    env[`${pool}_NUM_THREADS`] = String(threads);
  // These would hold the peer's BLAS to a slower kernel than it picks for itself.
  delete env.OPENBLAS_CORETYPE;
  delete env.OPENBLAS_L2_SIZE;
  const output = execFileSync(PYTHON, [join('scripts/bench', script), ...args], {
    env,
    encoding: 'utf8',
    maxBuffer: Infinity,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  return JSON.parse(output) as Output;
}

/** The same for a script whose one argument is a JSON file. */
export function askPython<Output>(
  script: string,
  packages: string[],
  input: unknown,
  threads = 1,
): Output {
  return withInputFile(JSON.stringify(input), (file) =>
    runPython<Output>(script, packages, [file], threads),
  );
}

/** Holds `text` in a temporary file for as long as `work` takes. */
export function withInputFile<T>(text: string, work: (file: string) => T): T {
  const folder = mkdtempSync(join(tmpdir(), 'gridwarden-bench-'));
  try {
    const file = join(folder, 'input');
    writeFileSync(file, text);
    return work(file);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
