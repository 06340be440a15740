import { scoreHere } from '../../graph/removal/pieces.js';
import type { Grid } from '../../grid/grid.js';
import { Campaign, type WholeAttack } from './campaign.js';
import { randomDigests } from './losses.js';
import type { AttackOptions, AttackResult } from './schemas.js';

/** Attacks the grid as it stands, on this thread, without changing it. */
export function attack(grid: Grid, options: AttackOptions): AttackResult {
  return wholeAttack(grid, options).result;
}

export function wholeAttack(grid: Grid, options: AttackOptions): WholeAttack {
  const campaign = new Campaign(grid, options);
  const order = scoreHere(campaign.plan());
  return campaign.conclude(order, randomDigests(campaign, 1, options.runs ?? 1));
}
