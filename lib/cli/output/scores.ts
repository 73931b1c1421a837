import { printable } from '../../common/text.js';
import { basisOf, type ScoreRow, verdictsOf } from '../../ml/verdicts.js';
import { grid, indented } from './grid.js';

export function scoresText(scores: readonly ScoreRow[]): string {
  const rows = verdictsOf(scores).map(({ title, text }) => [title, text]);
  return [
    printable(basisOf(scores)),
    ...indented(grid([{ name: '' }, { name: '' }], rows)),
    '',
    'Next: "dashboard" shows the results, "recommend" now uses them, and gold_model_scores has the figures.',
  ].join('\n');
}
