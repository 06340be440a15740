/** The limits of alerts and their filters. */
export const alertLimits = {
  alertListedBuses: 200,
  alertListedLoads: 200,
  alertListedCauses: 20,
  alertListedTies: 10,
  shelveMinutes: 24 * 60,
  clearedAlerts: 1000,
  /** From this many listed occurrences, a subject chatters. */
  chatterOccurrences: 3,
  /** From this output, the trip of a generator ranks with what is happening now. */
  prominentTripMw: 100,
  /** Lines between an alert that names no cause and an outage that it may follow from. */
  incidentReachLines: 6,
  /** Entries that the journal keeps of events, and as many of what operators did. */
  journalEntries: 50_000,
  journalPage: 5000,
  notes: 10_000,
  /** Values in each list of a filter. */
  filterValues: 200,
} as const;
