import { Logger } from '@aws-lambda-powertools/logger';
import { Metrics } from '@aws-lambda-powertools/metrics';

export type Metric = 'FilesAdmitted' | 'FilesRefused' | 'FilesWaiting' | 'RowsLoaded' | 'RunsFailed' | 'RunSeconds';

const logger: Logger = new Logger();

const metrics = new Metrics({ defaultDimensions: { lake: process.env.BASKETLAKE_DATABASE ?? 'unknown' } });

export function measure(values: Readonly<Partial<Record<Metric, number>>>): void {
  for (const [name, value] of Object.entries(values))
    metrics.addMetric(name, name.endsWith('Seconds') ? 'Seconds' : 'Count', value);
  metrics.publishStoredMetrics();
}

/** The keys of an event that identify its run or upload in the logs. The user's data is never logged. */
const LOGGED_KEYS = ['runId', 'job', 'index', 'key', 'versionId'];

/** Runs a stage, and logs its result or error with its ids and its duration. */
export async function logged<Result>(stage: string, event: object, work: () => Promise<Result>): Promise<Result> {
  logger.resetKeys();
  logger.appendKeys({
    stage,
    ...Object.fromEntries(Object.entries(event).filter(([key]) => LOGGED_KEYS.includes(key))),
  });
  const start = performance.now();
  const seconds = (): number => Math.round(performance.now() - start) / 1000;
  try {
    const result = await work();
    logger.info('Stage done', { seconds: seconds(), result });
    return result;
  } catch (error) {
    logger.error('Stage failed', { seconds: seconds(), error });
    throw error;
  }
}
