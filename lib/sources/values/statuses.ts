/**
 * What a word in a status or type column makes of its row. `returned` is a sale that came back later, and `refund` is a
 * row that itself takes money back.
 */
export const STATUS_MEANINGS = ['sale', 'cancelled', 'returned', 'refund', 'not_a_sale'] as const;

export type StatusMeaning = (typeof STATUS_MEANINGS)[number];
