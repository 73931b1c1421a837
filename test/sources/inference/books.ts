import fc from 'fast-check';
import { quote } from '../../support/exports.js';

// One shop's books, in whole cents, and the many ways in which an export can write them.

const PRODUCTS = [
  'Green tea',
  'Iron pot',
  'Paper filter',
  'Oak tray',
  'Glass jug',
  'Tin cup',
  'Linen cloth',
  'Honey jar',
];

/** For each column, its headers: two sets of English synonyms, then German, French, Spanish, Polish and Japanese. */
const HEADERS = {
  order: 'Order ID|Ticket #|Belegnummer|N° de ticket|Nº de factura|Numer paragonu|注文番号',
  date: 'Order Date|Sold At|Verkaufsdatum|Date de vente|Fecha de venta|Data sprzedaży|注文日時',
  product: 'Product Name|Menu Item|Artikelbezeichnung|Libellé article|Nombre del artículo|Nazwa towaru|商品名',
  quantity: 'Quantity|Pieces Sold|Menge|Quantité vendue|Cantidad vendida|Ilość sztuk|数量',
  price: 'Unit Price|Price Each|Einzelpreis|Prix unitaire HT|Precio por unidad|Cena jednostkowa|単価',
  discount: 'Discount|Discount Applied|Nachlass|Remise|Descuento|Rabat|値引',
  total: 'Total|Sales Value|Gesamtbetrag|Montant total|Importe total|Wartość|金額',
  tax: 'Tax|VAT Amount|MwSt|Montant TVA|Impuesto|Podatek|消費税',
  orderTotal: 'Order Total|Grand Total|Rechnungsbetrag|Total commande|Total del pedido|Suma zamówienia|注文合計',
  status: 'Order Status|Status|Bestellstatus|Statut|Estado del pedido|Status zamówienia|ステータス',
  // Decoys
  shipped: 'Ship Date|Delivered On|Lieferdatum|Date de livraison|Fecha de entrega|Data dostawy|発送日',
  storeId: 'Store ID|Branch No|Filialnummer|Code magasin|ID tienda|Numer sklepu|店舗番号',
  rating: 'Rating|Review Score|Bewertung|Note client|Valoración|Ocena|評価',
  weight: 'Weight|Net Weight|Gewicht|Poids|Peso|Waga|重量',
  points: 'Loyalty Points|Stock Left|Lagerbestand|Points fidélité|Stock disponible|Punkty|在庫',
  cost: 'Unit Cost|Cost Price|Einkaufspreis|Coût unitaire|Costo unitario|Koszt|原価',
  payment: 'Payment Method|Paid By|Zahlungsart|Mode de paiement|Forma de pago|Sposób płatności|支払方法',
};

const DECOYS = ['shipped', 'storeId', 'rating', 'weight', 'points', 'cost', 'payment'];

const SPELLINGS = [
  (name) => name,
  (name) => name.toUpperCase(),
  (name) => name.toLowerCase().replaceAll(' ', '_'),
  (name) => name.replace(/ (.)/g, (_, initial) => initial.toUpperCase()),
  (name) => `Sales[${name}]`,
];

const line = fc.record({
  product: fc.nat(PRODUCTS.length - 1),
  quantity: fc.integer({ min: 1, max: 6 }),
  percent: fc.constantFrom(0, 0, 5, 10, 25),
  noise: fc.nat(9999),
});

export const anyExport = fc.record({
  prices: fc.uniqueArray(fc.integer({ min: 30, max: 900 }), { minLength: PRODUCTS.length, maxLength: PRODUCTS.length }),
  orders: fc.array(fc.uniqueArray(line, { minLength: 1, maxLength: 4, selector: ({ product }) => product }), {
    minLength: 25,
    maxLength: 40,
  }),
  /** A column of `HEADERS`, or headers that mean nothing. */
  language: fc.constantFrom(0, 1, 2, 3, 4, 5, 6, 'none', 'none'),
  spelling: fc.nat(SPELLINGS.length - 1),
  amounts: fc.constantFrom(
    'price',
    'total',
    'both',
    'both',
    'price and order total',
    'total under the name of a price',
  ),
  discount: fc.constantFrom(undefined, undefined, 'amount', 'percent', 'fraction'),
  hasTax: fc.boolean(),
  hasStatus: fc.boolean(),
  hasDecimalComma: fc.boolean(),
  decoys: fc.subarray(DECOYS),
  places: fc.uniqueArray(fc.nat(999), { minLength: 20, maxLength: 20 }),
});

/** The export as text, and the revenue, units and orders that it holds. */
export function writeExport(form) {
  const isMeaningless = form.language === 'none';
  // With no headers to go by, only a total beside its price can show what the amounts are.
  const amounts = isMeaningless ? 'both' : form.amounts;
  const isProved = amounts === 'both' || amounts === 'price and order total';
  const discount = isProved ? form.discount : undefined;
  const hasTax = isProved && form.hasTax;
  const number = (value) => (form.hasDecimalComma ? String(value).replace('.', ',') : String(value));
  const money = (cents) => number((cents / 100).toFixed(2));

  const books = { cents: 0, units: 0, orders: 0 };
  const rows = form.orders.flatMap((lines, index) => {
    const isCancelled = form.hasStatus && index % 7 === 3;
    const at = new Date(Date.UTC(2024, 2, 13, 9) + index * 5 * 3600_000 + index * 60_000);
    // A price is a multiple of 20 cents, so that every discount comes to whole cents.
    const priced = lines.map((sold) => {
      const gross = sold.quantity * form.prices[sold.product] * 20;
      const net = discount ? (gross * (100 - sold.percent)) / 100 : gross;
      return { ...sold, gross, net, tax: hasTax ? Math.round(net * 0.19) : 0 };
    });
    if (!isCancelled) {
      books.orders++;
      for (const { net, quantity } of priced)
        Object.assign(books, { cents: books.cents + net, units: books.units + quantity });
    }
    return priced.map(({ product, quantity, percent, noise, gross, net, tax }) => ({
      order: `R-${1000 + index}`,
      date: at.toISOString().slice(0, 16).replace('T', ' '),
      product: PRODUCTS[product],
      quantity,
      price: money(amounts === 'total under the name of a price' ? gross : gross / quantity),
      discount: { amount: money(gross - net), percent, fraction: number(percent / 100) }[discount],
      tax: money(tax),
      total: money(net + tax),
      orderTotal: money(priced.reduce((sum, other) => sum + other.net + other.tax, 0)),
      status: isCancelled ? 'Cancelled' : 'Completed',
      shipped: new Date(at.getTime() + 3 * 86_400_000).toISOString().slice(0, 10),
      storeId: 1 + (index % 3),
      rating: 1 + (noise % 5),
      weight: number((noise / 100).toFixed(2)),
      points: noise % 500,
      cost: money(form.prices[product] * 11),
      payment: ['Cash', 'Card', 'Voucher'][index % 3],
    }));
  });

  const columns = [
    ...['order', 'date', 'product', 'quantity'],
    ...(amounts === 'total' ? [] : ['price']),
    ...(amounts === 'total' || amounts === 'both' ? ['total'] : []),
    ...(amounts === 'price and order total' ? ['orderTotal'] : []),
    ...(discount ? ['discount'] : []),
    ...(hasTax ? ['tax'] : []),
    ...(form.hasStatus ? ['status'] : []),
    ...form.decoys,
  ]
    .map((column, at) => ({ column, place: form.places[at] }))
    .sort((a, b) => a.place - b.place)
    .map(({ column }) => column);
  const header = columns.map((column, at) =>
    isMeaningless ? `c${at + 1}` : SPELLINGS[form.spelling](HEADERS[column].split('|')[form.language]),
  );
  const table = [header, ...rows.map((row) => columns.map((column) => row[column]))];
  const text = table.map((cells) => `${cells.map(quote).join(form.hasDecimalComma ? ';' : ',')}\n`).join('');
  return { text, books, columns, rows };
}
