/** It has the form of a gold table's data folder, so the stages that write gold may write it too. */
export const PARTIALS_FOLDER = 'gold/monthly_sums/data/';
