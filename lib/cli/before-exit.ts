import { setTimeout } from 'node:timers/promises';

/**
 * Node can deadlock when it exits right after hot code: it waits for V8's compiler threads, and they wait for it to
 * collect garbage (https://github.com/nodejs/node/issues/54918). A moment in the event loop lets them finish.
 */
export function letCompilerFinish(): Promise<void> {
  return setTimeout(50);
}
