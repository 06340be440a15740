// The entry of a query thread that takes one snapshot. It gives way to events before it loads its code.
import { runAheadOfStudies } from '../../../libs/runtime/priority.js';

runAheadOfStudies();
await import('./query-thread.js');
