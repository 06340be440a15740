// The entry of the thread that searches for the remedies of live alerts.
import { connectToParent } from '../../../libs/concurrency/thread.js';
import { runInBackground } from '../../../libs/runtime/priority.js';
import { Advisor, type Snapshot, type Subject } from '../../../libs/studies/remedies/advice.js';

let advisor: Advisor;

const handlers = {
  /** Returns its supply losses. */
  load: (snapshot: Snapshot) => (advisor = new Advisor(snapshot)).losses,
  advise: (subject: Subject) => advisor.adviseOn(subject),
};
export type AdviceThread = typeof handlers;

runInBackground();
connectToParent(handlers);
