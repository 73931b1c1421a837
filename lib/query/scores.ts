import type { ScoreRow } from '../ml/score-summary.js';
import { type LakeReader, readRows } from './reader.js';

export function readScores(reader: LakeReader): Promise<ScoreRow[]> {
  return readRows(reader, 'SELECT * FROM gold_model_scores ORDER BY model, metric');
}
