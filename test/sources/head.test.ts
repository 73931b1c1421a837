import { describe, expect, it } from 'vitest';
import { MAX_COLUMNS } from '../../lib/formats/limits.js';
import { HEADER } from '../support/exports.js';
import { headOf, mapping } from './mapped.js';

describe('layouts', () => {
  const FIELDS = ['order_id', 'sku', 'description', 'quantity', 'unit_price', 'ordered_at', 'customer_id', 'country'];

  it.each([
    'InvoiceNo;StockCode;Description;Quantity;UnitPrice;InvoiceDate;CustomerID;Country',
    'order_id;product_id;PRODUCT NAME;qty;Price (€);order-date;customerId;Shipping Country',
    'Bestell-Nr.;Art.-Nr.;Bezeichnung;Menge;Einzelpreis [EUR];Datum;Kunden-Nr.;Land',
    'N° de commande;Code article;Désignation;Qté;Prix unitaire;Date;Code client;Pays',
    'Nº de pedido;Código de producto;Descripción;Cantidad;Precio;Fecha;Cliente;País',
    "Numero d'ordine;Codice articolo;Descrizione;Quantita;Prezzo;Data;Codice cliente;Paese",
    'Bestelnummer;Artikelcode;Omschrijving;Aantal;Stukprijs;Besteldatum;Klantnummer;Land',
    'Número do pedido;Código do produto;Produto;Qtd;Preço unitário;Data do pedido;Cliente;País',
    'Nr zamówienia;Kod produktu;Nazwa produktu;Ilość;Cena;Data;Klient;Kraj',
    'Ordrenummer;Varenummer;Beskrivelse;Antal;Pris;Dato;Kundenummer;Land',
  ])('map %s, in any order', (header) => {
    const names = header.split(';');
    const expected = Object.fromEntries(FIELDS.map((field, at) => [field, names[at]]));
    expect(mapping(header)).toEqual(expected);
    expect(mapping(names.reverse().join(';'))).toEqual(expected);
  });

  it.each([
    ['online-retail', HEADER],
    ['superstore', 'Order ID,Order Date,Ship Mode,Product ID,Sub-Category,Sales,Quantity,Discount,Profit'],
    ['shopify', 'Name,Created at,Lineitem quantity,Lineitem name,Lineitem price'],
    ['order-items', 'order_ts,order_id,item_seq,product_id,quantity,unit_price'],
    ['generic', 'Order,Item,Qty,Total,Date'],
  ])('know %s by its header', (layout, header) => {
    expect(headOf(header).columns.layout).toBe(layout);
  });

  it('take the more exact of two headers', () => {
    expect(mapping(`${HEADER},UnitPrice`).unit_price).toBe('UnitPrice');
  });

  it("take Total for the line's only where there is no unit price, or the values show it", () => {
    expect(mapping('Order,Item,Qty,Total,Date').line_total).toBe('Total');
    const order = (first, second) =>
      `Order,Item,Qty,Total,Date,Price\n1,A,2,${first},2024-03-15,5\n1,B,1,${second},2024-03-15,3`;
    expect(mapping(order(10, 3)).line_total).toBe('Total');
    expect(mapping(order(13, 13))).toMatchObject({ order_total: 'Total' });
    expect(mapping(order(13, 13)).line_total).toBeUndefined();
  });

  it('give way to a mapping by hand', () => {
    const columns = { order_id: ['Docket', 'Slip'], unit_price: 'net', country: null };
    expect(mapping('Slip,Item,Qty,Price,Net,Date,Country', { columns })).toEqual({
      order_id: 'Slip',
      description: 'Item',
      quantity: 'Qty',
      unit_price: 'Net',
      ordered_at: 'Date',
    });
  });
});

describe('the header', () => {
  const split = (delimiter) => HEADER.replaceAll(',', delimiter);

  it.each([
    ['split by tabs', split('\t'), '\t', 1],
    ['split by pipes', split('|'), '|', 1],
    ['after a sep line', `sep=^\r\n${split('^')}`, '^', 2],
    ['below titles and blank rows', `Sales, March; all shops\r\r;;;\r"Printed" today\r${split(';')}`, ';', 5],
    ['with a line break in a cell', HEADER.replace('Customer ID', '"Customer\nID"'), ',', 1],
    ['with delimiters after its last name', `${HEADER},,`, ',', 1],
  ])('is found %s', (_, text, delimiter, headerLine) => {
    expect(headOf(`${text}\n`)).toMatchObject({ dialect: { delimiter, width: 8 }, headerLine });
  });

  it('is split by the delimiter of the setting', () => {
    expect(headOf(split('~'), { delimiter: '~' }).dialect.width).toBe(8);
  });

  it('is found below a title, with a typing error in it', () => {
    const text = `Title\n${HEADER.replace('Quantity', 'Colour,Quantitty')}\n1,A,Apron,red,2,2024-03-15,2.50,7,France`;
    expect(mapping(text).quantity).toBe('Quantitty');
  });

  it('is found below a summary, by the words of its cells', () => {
    const text =
      'Sales report\nTotal;12,50\nOrders;1\n\nSold on;Ticket;Dish;Pieces;Price each\n15.03.2024;7;Soup;2;6,25';
    expect(headOf(text)).toMatchObject({ dialect: { delimiter: ';', width: 5 }, headerLine: 5 });
  });

  it('is refused only past the limit on columns', () => {
    const wide = (width) => HEADER + ',x'.repeat(width - 8);
    expect(new Set(headOf(wide(MAX_COLUMNS)).columns.names).size).toBe(MAX_COLUMNS);
    expect(() => headOf(wide(MAX_COLUMNS + 1))).toThrow(`the limit is ${MAX_COLUMNS}`);
  });
});
