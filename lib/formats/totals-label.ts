/** How a totals row starts, in the languages whose headers are known. */
export const TOTALS = '(grand |sub ?)?tota(l[es]?|al|ux)|sum(me|ma|a)?|gesamt(summe)?|razem|i alt';
