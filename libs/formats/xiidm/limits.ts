import type { Limit } from '../physical/branches.js';
import { note } from '../physical/simplifications.js';
import type { Remarks } from '../remarks.js';
import type { Element } from './document.js';

const UNITS = [
  ['currentLimits', 'amperes'],
  ['apparentPowerLimits', 'mva'],
] as const;

/** Java's largest integer, which stands for "no duration". */
const FOR_EVER = 2 ** 31 - 1;

/** The limits of one side: its own before version 1.12, and since then those of its selected groups. */
export function limitsOf(branch: Element, side: string, remarks: Remarks): Limit[] {
  const { attributes } = branch;
  const one = attributes[`selectedOperationalLimitsGroupId${side}`];
  const several = attributes[`selectedOperationalLimitsGroupIds${side}`] ?? '';
  const selected = [one, several, ...several.split(',').map((id) => id.replace(/^"|"$/g, ''))];
  const groups = branch.all(`operationalLimitsGroup${side}`);
  const chosen = groups.filter(({ id }) => selected.includes(id));
  const what = 'groups of limits that are not selected';
  remarks.passOver(what, groups.length - chosen.length, 'flows are not judged by them');
  const sets = (tag: string) => [...branch.all(tag + side), ...chosen.flatMap((g) => g.all(tag))];
  note(remarks, 'activeLimit', sets('activePowerLimits').length);
  return UNITS.flatMap(([tag, unit]) =>
    sets(tag).flatMap((set) => [
      { unit, value: set.number('permanentLimit', 0) },
      ...set
        .all('temporaryLimit')
        .map((limit) => ({
          unit,
          value: limit.number('value', 0),
          seconds: limit.number('acceptableDuration', FOR_EVER),
        }))
        .filter(({ seconds }) => seconds < FOR_EVER),
    ]),
  );
}
