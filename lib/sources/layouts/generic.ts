import { type Layout, named } from '../feed.js';
import { sales } from '../feeds/sales.js';

/**
 * Common whole headers in English, then German, French, Spanish, Italian, Dutch, Portuguese, Polish and the Nordic languages.
 * Inference prefers them to a header that it knows only by its words, but checks them against the values too.
 */
export const generic: Layout = {
  name: 'generic',
  feed: sales,
  headers: {
    order_id:
      named(`Order ID, Order Number, Order No, Order Nr, Order Num, Order Ref, Order Reference, Invoice No, Invoice Number,
      Invoice ID, Bill No, Receipt No, Receipt Number, Receipt ID, Transaction ID, Transaction No, Transaction Number, Sale ID,
      Basket ID, Invoice, Order, Receipt, Transaction, Bestellnummer, Bestell-Nr, Bestell-ID, Auftragsnummer, Auftrags-Nr,
      Rechnungsnummer, Rechnungs-Nr, Belegnummer, Beleg-Nr, Bestellung, Auftrag, Rechnung, Numéro de commande, N° de commande,
      N° commande, Numéro commande, ID commande, Numéro de facture, N° facture, Commande, Facture, Número de pedido, Nº de pedido,
      Nº pedido, ID pedido, Número de factura, Pedido, Factura, Numero ordine, Numero d'ordine, ID ordine, Numero fattura, Ordine,
      Fattura, Ordernummer, Bestelnummer, Factuurnummer, Bestelling, Número do pedido, Encomenda, Fatura, Numer zamówienia,
      Nr zamówienia, Ordrenummer`),
    line_number:
      named(`Line Number, Line No, Order Line, Order Line Number, Line ID, Line Item ID, Order Item ID, Item Seq,
      Positionsnummer, Numéro de ligne, Número de línea, Numero riga, Regelnummer`),
    sku: named(`SKU, Stock Code, Product SKU, Item SKU, Variant SKU, Product ID, Product Code, Product No, Product Number, Item ID,
      Item Code, Item No, Item Number, Article No, Article Number, Artikelnummer, Artikel-Nr, Art-Nr, Produktnummer,
      Référence produit, Référence article, Code produit, Code article, Código de producto, Código producto, Código de artículo,
      Codice articolo, Codice prodotto, Artikelcode, Productcode, Código do produto, Kod produktu, Varenummer, Barcode, EAN, UPC,
      ASIN`),
    description:
      named(`Product Name, Item Name, Product Title, Product Description, Item Description, Description, Product, Item,
      Artikelbezeichnung, Artikelname, Produktname, Bezeichnung, Beschreibung, Artikel, Produkt, Désignation, Nom du produit,
      Libellé, Produit, Article, Nombre del producto, Descripción, Producto, Artículo, Descrizione, Nome prodotto, Prodotto,
      Articolo, Omschrijving, Productnaam, Descrição, Nome do produto, Produto, Nazwa produktu, Opis, Beskrivning, Beskrivelse`),
    quantity:
      named(`Quantity, Qty, Quantity Ordered, Quantity Sold, Quantity Purchased, Order Quantity, Item Quantity, Units Sold,
      Units, Menge, Anzahl, Stückzahl, Quantité, Qté, Cantidad, Unidades, Quantità, Qtà, Aantal, Hoeveelheid, Quantidade, Qtd,
      Ilość, Antal, Antall`),
    unit_price:
      named(`Unit Price, Price Each, Price Per Unit, Item Price, Product Price, Selling Price, Sale Price, Price,
      Einzelpreis, Stückpreis, Preis, Prix unitaire, Prix, Precio unitario, Precio, Prezzo unitario, Prezzo, Stukprijs, Stuksprijs,
      Eenheidsprijs, Prijs per stuk, Prijs, Preço unitário, Preço, Cena jednostkowa, Cena, Styckpris, Enhetspris, Pris`),
    line_total:
      named(`Line Total, Line Amount, Line Revenue, Item Total, Extended Price, Net Sales, Positionssumme, Total ligne,
      Total línea, Totale riga, Regeltotaal`),
    discount: named(
      'Discount Amount, Line Discount, Discount, Rabatt, Remise, Descuento, Sconto, Korting, Desconto, Rabat',
    ),
    discount_rate:
      named(`Discount %, Discount Pct, Discount Percent, Discount Percentage, Discount Rate, Rabatt %, Remise %,
      Descuento %, Sconto %, Korting %, Desconto %`),
    tax: named('Tax Amount, Line Tax, VAT Amount, Tax, VAT, MwSt, Steuer, TVA, IVA, BTW, Moms'),
    ordered_at:
      named(`Ordered At, Order Timestamp, Order TS, Order Date Time, Order Date, Invoice Date, Purchase Date, Sale Date,
      Transaction Date, Created At, Date Time, Timestamp, Date, Bestelldatum, Auftragsdatum, Rechnungsdatum, Belegdatum, Datum,
      Date de commande, Date commande, Date de facture, Fecha de pedido, Fecha del pedido, Fecha pedido, Fecha, Data ordine,
      Data dell'ordine, Besteldatum, Orderdatum, Factuurdatum, Data do pedido, Data zamówienia, Data, Dato`),
    line_type: named('Transaction Type, Line Type, Document Type, Type, Belegart'),
    customer_id:
      named(`Customer ID, Customer No, Customer Number, Customer Code, Client ID, Buyer ID, User ID, Member ID,
      Kundennummer, Kunden-Nr, Kunden-ID, Numéro client, Numéro de client, N° client, ID client, Code client, ID cliente,
      ID de cliente, Número de cliente, Código de cliente, Codice cliente, Klantnummer, Klant-ID, Numer klienta, Kundnummer,
      Kundenummer, Customer, Client, Kunde, Cliente, Klant, Klient`),
    country:
      named(`Country, Country Name, Shipping Country, Ship Country, Billing Country, Customer Country, Country Code, Land,
      Pays, País, Paese, Nazione, Kraj`),
    currency: named('Currency, Currency Code, Währung, Devise, Moneda, Divisa, Valuta, Moeda, Waluta'),
    category: named('Category, Product Category, Kategorie, Warengruppe, Catégorie, Categoría, Kategoria, Kategori'),
    channel: named('Channel, Sales Channel, Vertriebskanal, Kanal, Canal, Canale, Kanaal'),
    coupon: named(
      'Coupon, Coupon Code, Discount Code, Promo Code, Voucher, Gutschein, Code promo, Cupón, Kortingscode',
    ),
    priority: named('Order Priority, Priority, Priorität, Priorité, Prioridad, Prioriteit'),
    ship_method:
      named(`Ship Method, Ship Mode, Shipping Method, Delivery Method, Versandart, Mode de livraison, Método de envío,
      Metodo di spedizione, Verzendmethode`),
    unit_cost: named(
      'Unit Cost, Cost Price, Cost Per Unit, Cost Per Item, Einkaufspreis, Coût unitaire, Costo unitario, Inkoopprijs',
    ),
    line_cost: named('Line Cost, Total Cost, COGS'),
    profit: named('Profit, Gross Profit, Gewinn, Bénéfice, Beneficio, Profitto, Winst, Lucro'),
    store: named(
      'Store, Store Name, Store ID, Branch, Outlet, Filiale, Magasin, Tienda, Negozio, Winkel, Loja, Sklep, Butik',
    ),
    order_status: named('Order Status, Financial Status, Payment Status, Bestellstatus'),
    line_status: named('Item Status, Line Status, Status, Statut, Estado, Stato'),
    is_void: named('Void, Voided, Is Void'),
    is_returned: named('Returned, Is Returned, Return Status, Refunded'),
    returned_at: named('Return Date, Returned At, Refund Date'),
    order_subtotal: named('Order Subtotal'),
    order_total: named('Order Total'),
  },
  lastResorts: {
    customer_id: {
      unless: 'customer_id',
      headers: named('Customer Email, Email, Email Address, Buyer Email, Billing Email'),
    },
    // Beside a unit price, such a column may be the whole order's total, repeated on each line, or may include tax.
    line_total: {
      unless: 'unit_price',
      headers:
        named(`Sales, Revenue, Sales Amount, Total Price, Total Amount, Amount, Total, Umsatz, Gesamtpreis, Betrag, Gesamt,
        Summe, Montant, Importe, Importo, Totale, Bedrag, Totaal, Valor, Wartość, Belopp`),
    },
  },
};
