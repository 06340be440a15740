import { quietFaults } from './quiet-faults.js';
import { describeWithServers } from './servers.js';

describeWithServers('a monitor on one broker', (servers) => quietFaults(servers));
