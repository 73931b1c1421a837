import { indexes } from '../stats.js';

/** The area under the ROC curve: the chance that a positive case scores higher than a negative one. A tie counts half. */
export function auc(scores: readonly number[], isPositive: readonly boolean[]): number {
  const ascending = indexes(scores.length).sort((a, b) => scores[a]! - scores[b]!);
  let negativesBelow = 0;
  let wins = 0;
  // Each turn takes one run of equal scores.
  for (let start = 0, end = 0; start < ascending.length; start = end) {
    while (end < ascending.length && scores[ascending[end]!] === scores[ascending[start]!]) end++;
    const positives = ascending.slice(start, end).filter((index) => isPositive[index]).length;
    const negatives = end - start - positives;
    wins += positives * (negativesBelow + negatives / 2);
    negativesBelow += negatives;
  }
  return wins / negativesBelow / (ascending.length - negativesBelow);
}
