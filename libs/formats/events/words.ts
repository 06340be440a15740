// The words by which outage logs name kinds of element, actions and dropped tickets, by spelling.
import type { ElementKind } from '../../grid/attributes.js';

const meanings = <T extends string>(words: Record<T, string>) =>
  new Map(
    Object.entries<string>(words).flatMap(([meaning, list]) =>
      list.split(/\s+/).map((word) => [word, meaning as T] as const),
    ),
  );

export const KINDS = meanings<ElementKind>({
  line: 'line branch transformer trafo xfmr cable circuit acline transmissionline',
  bus: 'bus busbar node substation station',
  generator: 'generator gen unit generatingunit',
  load: 'load consumer energyconsumer',
  switch: 'switch breaker circuitbreaker cb disconnector isolator',
});

export const ACTIONS = meanings({
  outage: `outage trip tripped fault faulted down forcedoutage plannedoutage unplannedoutage
    scheduledoutage emergencyoutage forcedout disconnect deenergise deenergize lockout lockedout
    triplockout tripandlockout triptolockout trippedandlockedout autotrip relaytrip manualtrip
    manualopen failedreclose reclosefailed unsuccessfulreclose isolate isolated switchout
    switchedout switchoff switchedoff removedfromservice`,
  restore: `restore restored restoration close reclose reclosed up connect reconnect reconnected
    energise energize reenergise reenergize reenergised reenergized returntoservice
    returnedtoservice backinservice rts manualclose successfulreclose switchin switchedin switchon
    switchedon`,
  add: 'add added',
  update: 'update updated',
  remove: 'remove removed',
});

/** The status of an outage that did not take place. */
export const DROPPED =
  /^(cancel|withdraw|denied|rejected|declined|void|deleted|superseded|retracted)/;
