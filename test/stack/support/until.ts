import { setTimeout as sleep } from 'node:timers/promises';

const LIMIT_MS = 280_000;

/** Polls until `look` returns a truthy value, and returns that. The time limit only turns a hang into an error. */
export async function until(what, look) {
  const deadline = Date.now() + LIMIT_MS;
  while (Date.now() < deadline) {
    const found = await look();
    if (found) return found;
    await sleep(200);
  }
  throw new Error(`Gave up waiting for ${what}`);
}
