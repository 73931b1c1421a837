import { printable } from '../../common/text.js';
import { describeTraining, type ScoreRow, summarizeScores } from '../../ml/score-summary.js';
import { grid, indented } from './grid.js';

export function scoresText(scores: readonly ScoreRow[]): string {
  const rows = summarizeScores(scores).map(({ title, text }) => [title, text]);
  return [
    printable(describeTraining(scores)),
    ...indented(grid([{ name: '' }, { name: '' }], rows)),
    '',
    'Next: "dashboard" shows the results, "recommend" now uses them, and gold_model_scores has the figures.',
  ].join('\n');
}
