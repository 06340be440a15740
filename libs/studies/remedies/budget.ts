/** The default: fewer power flows for a larger grid, so that a search takes seconds at most. */
export const usualBudget = (buses: number): number =>
  Math.round(Math.min(10_000, Math.max(400, 500_000 / buses)));

/** Counts power flows and not time, so that a search gives the same answer on any machine. */
export class Budget {
  powerFlows = 0;
  cutShort = false;

  constructor(readonly budget: number) {}

  /** Returns how many of them it can grant. */
  take(wanted = 1): number {
    const granted = Math.min(wanted, this.budget - this.powerFlows);
    this.powerFlows += granted;
    this.cutShort ||= granted < wanted;
    return granted;
  }
}
