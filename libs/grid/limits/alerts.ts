/** The limits of alerts and their filters. */
export const alertLimits = {
  alertListedBuses: 200,
  alertListedLoads: 200,
  alertListedCauses: 20,
  alertListedTies: 10,
  shelveMinutes: 24 * 60,
  clearedAlerts: 1000,
  /** Values in each list of a filter. */
  filterValues: 200,
} as const;
