import { Command } from 'commander';
import { version } from '../../libs/grid/version.js';
import { declare as analyze } from './declarations/analyze.js';
import { declare as attack } from './declarations/attack.js';
import { declare as backup } from './declarations/backup.js';
import { declare as cascade } from './declarations/cascade.js';
import { declare as check } from './declarations/check.js';
import { declare as contingencies } from './declarations/contingencies.js';
import { declare as convert } from './declarations/convert.js';
import { declare as correlate } from './declarations/correlate.js';
import { declare as demo } from './declarations/demo.js';
import { declare as distributions } from './declarations/distributions.js';
import { declare as exportLog } from './declarations/export.js';
import { declare as faults } from './declarations/faults.js';
import { declare as generate } from './declarations/generate.js';
import { declare as history } from './declarations/history.js';
import { declare as islands } from './declarations/islands.js';
import { declare as load } from './declarations/load.js';
import { declare as mincut } from './declarations/mincut.js';
import { declare as override } from './declarations/override.js';
import { declare as path } from './declarations/path.js';
import { declare as plan } from './declarations/plan.js';
import { declare as points } from './declarations/points.js';
import { declare as powerflow } from './declarations/powerflow.js';
import { declare as rejections } from './declarations/rejections.js';
import { declare as remedies } from './declarations/remedies.js';
import { declare as replay } from './declarations/replay.js';
import { declare as reproduce } from './declarations/reproduce.js';
import { declare as restore } from './declarations/restore.js';
import { declare as security } from './declarations/security.js';
import { declare as send } from './declarations/send.js';
import { declare as serve } from './declarations/serve.js';
import { declare as sparsify } from './declarations/sparsify.js';
import { declare as twin } from './declarations/twin.js';
import { declare as watch } from './declarations/watch.js';

/** In the order of the help. A command has its flags in declarations/, and its work in commands/. */
const declarations = [
  serve,
  demo,
  send,
  watch,
  rejections,
  points,
  override,
  check,
  analyze,
  replay,
  history,
  exportLog,
  load,
  backup,
  restore,
  contingencies,
  faults,
  mincut,
  path,
  powerflow,
  security,
  remedies,
  cascade,
  plan,
  attack,
  correlate,
  islands,
  distributions,
  generate,
  reproduce,
  twin,
  sparsify,
  convert,
];

export function buildProgram(): Command {
  const program = new Command('gridwarden')
    .description('A streaming contingency monitor for power grids')
    .version(version)
    .exitOverride();

  for (const declare of declarations) declare(program);
  return program;
}
