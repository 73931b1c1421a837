export { describeTraining as basisOf, type ScoreRow, summarizeScores as verdictsOf } from './score-summary.js';
