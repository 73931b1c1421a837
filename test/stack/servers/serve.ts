import { awsVariables } from './environment.js';
import { lacksEmulator, startEmulator } from './ministack.js';

// `npm run emulator`: an emulated AWS to deploy into, which stays up until it is interrupted.

if (lacksEmulator('the emulator')) process.exit(1);
// The servers are stopped by a handler of the `exit` event, which a signal alone would not fire.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit());

const { url, servers } = await startEmulator();
for (const [name, value] of Object.entries({ BASKETLAKE_EMULATOR: url, ...awsVariables(url) })) {
  console.log(`export ${name}=${value}`);
}
console.log('unset AWS_PROFILE AWS_SESSION_TOKEN');
for (const { name, pid, log } of servers) console.error(`${name} is process ${pid}, and logs to ${log}`);
console.error(`Ready. Ctrl-C, or ending process ${process.pid}, stops both.`);
