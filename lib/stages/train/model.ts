import type { Table } from '../../lake/table.js';
import type { Evaluation } from '../../ml/evaluation.js';
import type { SalesHistory } from './history.js';

export interface Trained {
  readonly evaluation: Evaluation;
  /** The currency that was scored. */
  readonly currency?: string;
  /** A query for the rows that the model adds to its table. */
  readonly rows: string;
}

/** Connects a model of lib/ml to the lake. */
export interface Model {
  readonly name: string;
  readonly table: Table;
  /** Reads the history, evaluates the model, and predicts. Throws `NotEnoughData` if the model must be skipped. */
  train(history: SalesHistory): Promise<Trained>;
}
