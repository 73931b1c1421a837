import { parentPort, workerData } from 'node:worker_threads';
import { discoverRules } from '../discover.js';

// A rejection that nothing handles reaches the caller as the thread's error.
void discoverRules(workerData.baskets, workerData.options).then((found) => parentPort?.postMessage(found));
