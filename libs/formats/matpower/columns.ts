import type { Toolbox } from './matlab/script.js';
import { Matrix, type Struct } from './matlab/values.js';

/** Numbers the names from `first`. */
function numbered(names: string, first = 1): [string, number][] {
  return names.split(' ').map((name, place) => [name, first + place]);
}

// Each list is in the order of its function's outputs, which is not always that of the columns.
const bus = [
  ...numbered('PQ PV REF NONE'),
  ...numbered('BUS_I BUS_TYPE PD QD GS BS BUS_AREA VM VA BASE_KV ZONE VMAX VMIN'),
  ...numbered('LAM_P LAM_Q MU_VMAX MU_VMIN', 14),
];
const branch = [
  ...numbered('F_BUS T_BUS BR_R BR_X BR_B RATE_A RATE_B RATE_C TAP SHIFT BR_STATUS'),
  ...numbered('PF QF PT QT MU_SF MU_ST', 14),
  ...numbered('ANGMIN ANGMAX', 12),
  ...numbered('MU_ANGMIN MU_ANGMAX', 20),
];
const generator = [
  ...numbered('GEN_BUS PG QG QMAX QMIN VG MBASE GEN_STATUS PMAX PMIN'),
  ...numbered('MU_PMAX MU_PMIN MU_QMAX MU_QMIN', 22),
  ...numbered('PC1 PC2 QC1MIN QC1MAX QC2MIN QC2MAX RAMP_AGC RAMP_10 RAMP_30 RAMP_Q APF', 11),
];
const cost = [
  ...numbered('PW_LINEAR POLYNOMIAL'),
  ...numbered('MODEL STARTUP SHUTDOWN NCOST COST'),
];
const dcLine = numbered(
  'F_BUS T_BUS BR_STATUS PF PT QF QT VF VT PMIN PMAX QMINF QMAXF QMINT QMAXT LOSS0 LOSS1',
);

const changeTable = [
  ...numbered('CT_LABEL CT_PROB CT_TABLE'),
  ...numbered('CT_TBUS CT_TGEN CT_TBRCH CT_TAREABUS CT_TAREAGEN CT_TAREABRCH'),
  ...numbered('CT_ROW CT_COL CT_CHGTYPE', 4),
  ...numbered('CT_REP CT_REL CT_ADD'),
  ...numbered('CT_NEWVAL', 7),
  ...numbered('CT_TLOAD CT_TAREALOAD', 7),
  ...numbered('CT_LOAD_ALL_PQ CT_LOAD_FIX_PQ CT_LOAD_DIS_PQ'),
  ...numbered('CT_LOAD_ALL_P CT_LOAD_FIX_P CT_LOAD_DIS_P', 4),
  ...numbered('CT_TGENCOST CT_TAREAGENCOST', 9),
  ...numbered('CT_MODCOST_F', -1),
  ...numbered('CT_MODCOST_X', -2),
];
const constants = [...bus, ...branch, ...generator, ...cost, ...changeTable];

/** The values of the names that `define_constants` gives. */
export const matpowerConstants: Record<string, number> = Object.fromEntries(constants);

const outputs = (list: [string, number][]) => list.map(([, value]) => Matrix.scalar(value));
const struct = (list: [string, number][]): Struct =>
  new Map(list.map(([name, value]) => [name, Matrix.scalar(value)]));

/** The functions with which a MATPOWER case names its columns. */
export const matpowerToolbox: Toolbox = {
  functions: new Map([
    ['idx_bus', outputs(bus)],
    ['idx_brch', outputs(branch)],
    ['idx_gen', outputs(generator)],
    ['idx_cost', outputs(cost)],
    ['idx_ct', outputs(changeTable)],
    ['idx_dcline', [struct(dcLine)] as (Matrix | Struct)[]],
  ]),
  scripts: new Map([['define_constants', struct(constants)]]),
};
