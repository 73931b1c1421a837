const MEANINGS: Readonly<Record<string, string>> = {
  duplicate: 'repeat an earlier row of their file',
  overlap: 'are in another file too',
  superseded: 'were replaced by a later row with their key',
  zero_quantity: 'have a quantity of 0',
  negative_price: 'have a price below 0',
  free_item: 'have a price of 0',
  no_customer: 'name no customer',
  no_description: 'have no description',
  malformed_row: "do not fit the header's columns",
  repeated_header: 'repeat the header',
  totals_row: 'are totals, not sales',
  bad_order_id: 'have an order id that a spreadsheet has rounded',
  bad_sku: 'have a product code that a spreadsheet has rounded',
  bad_customer_id: 'have a customer id that a spreadsheet has rounded',
  missing_order_id: 'name no order',
  missing_product: 'name no product',
};

/** What is wrong with the rows that were kept out for a reason, in words that follow "they". */
export function meaningOf(reason: string): string {
  const field = reason.replace(/^(missing|bad)_/, '').replaceAll('_', ' ');
  return (
    MEANINGS[reason] ?? (reason.startsWith('missing_') ? `have no ${field}` : `have a ${field} that cannot be read`)
  );
}
