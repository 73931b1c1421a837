import { forWorkflow } from './caught.js';
import { type AwsStorage, awsStorage, environment } from './environment.js';
import { logged } from './telemetry.js';

export type Handler<Event> = (event: Event) => Promise<unknown>;

/** A stage's event holds the id of a job or a run. In a Map it also holds the number of the branch. */
export interface JobEvent {
  readonly job: string;
}

export interface RunEvent {
  readonly runId: string;
}

export interface Branch {
  readonly index: number;
}

let storage: AwsStorage | undefined;

/** A handler for a stage that needs no SQL engine, and so neither loads DuckDB nor needs its layer. */
export function stageHandler<Event extends object>(
  stage: string,
  work: (lake: AwsStorage, event: Event) => Promise<unknown>,
): Handler<Event> {
  return (event) =>
    logged(stage, event, async () => {
      storage ??= awsStorage(environment('BASKETLAKE_BUCKET'), environment('BASKETLAKE_DATABASE'));
      return (await work(storage, event)) ?? null;
    }).catch((error) => {
      throw forWorkflow(error);
    });
}
