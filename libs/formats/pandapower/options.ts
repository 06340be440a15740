// The options of `runpp` that a network saves with `set_user_pf_options`.
import { InputError, quote } from '../../grid/errors.js';
import type { Remarks } from '../remarks.js';
import type { FrameRow } from './frames.js';

export interface SavedOptions {
  voltageAngles: boolean;
  transformerModel: 't' | 'pi';
  transformerLoading: 'current' | 'power';
  /** Where a three-winding transformer has its iron losses. */
  lossSide: 'hv' | 'mv' | 'lv' | 'star';
  switchRxRatio: number;
  activeLimits: boolean;
  reactiveLimits: boolean;
  distributedSlack: boolean;
  voltageDependentLoads: boolean;
  lineTemperature: boolean;
  /** Whether a branch that is open at one end charges from the other. */
  openBranchesCharge: boolean;
}

/** These choose the way to the solution, and not the solution. */
const NUMERICAL =
  /^(algorithm|init.*|max_iteration|tolerance_mva|numba|lightsim2grid|recycle|v_debug|check_connectivity|copy_constraints_to_ppc|only_v_results|use_umfpack|permc_spec)$/;

export function savedOptions(row: FrameRow, names: string[], remarks: Remarks): SavedOptions {
  const unread = new Set(names);
  const read = (name: string) => (unread.delete(name), name);
  const flag = (name: string, standard = false) => row.flag(read(name), standard);
  const choice = <T extends string>(name: string, ...choices: T[]): T => {
    const text = row.text(read(name))?.toLowerCase() ?? choices[0];
    if (choices.includes(text as T)) return text as T;
    throw new InputError(`${name} must be one of ${choices.join(', ')}, not ${quote(text)}`);
  };
  const angles = read('calculate_voltage_angles');
  const options: SavedOptions = {
    voltageAngles: row.text(angles) === 'auto' || flag(angles, true),
    transformerModel: choice('trafo_model', 't', 'pi'),
    transformerLoading: choice('trafo_loading', 'current', 'power'),
    lossSide: choice('trafo3w_losses', 'hv', 'mv', 'lv', 'star'),
    switchRxRatio: row.number(read('switch_rx_ratio'), 2),
    activeLimits: flag('enforce_p_lims'),
    reactiveLimits: flag('enforce_q_lims'),
    distributedSlack: flag('distributed_slack'),
    voltageDependentLoads: flag('voltage_depend_loads', true),
    lineTemperature: flag('consider_line_temperature'),
    openBranchesCharge: !flag('neglect_open_switch_branches'),
  };
  if (options.distributedSlack) {
    const effect = 'distributed_slack shares the imbalance by capacity, so flows will differ';
    remarks.passOver('slack_weight values', 1, effect);
  }
  for (const name of ['tdpf', 'run_control']) if (flag(name)) unread.add(name);
  for (const name of unread) {
    if (NUMERICAL.test(name)) continue;
    remarks.passOver(`the saved option ${quote(name)}`, 1, 'results are as if it were not set');
  }
  return options;
}
