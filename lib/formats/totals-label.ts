/** A pattern for the label of a totals row, in the languages whose headers are known. */
export const TOTALS = '(grand |sub ?)?tota(l[es]?|al|ux)|sum(me|ma|a)?|gesamt(summe)?|razem|i alt';
