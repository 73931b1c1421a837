/**
 * What a header says that its column holds, in English, the languages of western and northern Europe, Polish, and those
 * of Shopee's markets. Headers and the words below are compared without case or accents.
 */

/** A `party` header, such as Customer, says who it is, but not whether by name or by number. */
export type PersonalKind = 'party' | 'name' | 'email' | 'phone' | 'address' | 'number' | 'note';

/** Unicode does not split these into a letter and an accent. */
const PLAIN_LETTERS: Readonly<Record<string, string>> = { ß: 'ss', đ: 'd', ł: 'l', ø: 'o', æ: 'ae', ı: 'i' };

export function withoutAccents(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replace(/[ßđłøæı]/g, (letter) => PLAIN_LETTERS[letter] ?? letter);
}

/** No header that names a column is longer. The limit bounds the work on a line of prose that is taken for a header. */
const MAX_HEADER_LENGTH = 120;

function wordsOf(header: string): string[] {
  const spaced = header.slice(0, MAX_HEADER_LENGTH).replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2');
  return withoutAccents(spaced).match(/\p{L}+/gu) ?? [];
}

/** Alternatives for a regular expression, from a list with commas. A space in a phrase is optional. */
function anyOf(list: string): string {
  const phrases = withoutAccents(list).split(/,\s+/);
  return `(?:${phrases.map((phrase) => phrase.replaceAll(' ', ' ?')).join('|')})`;
}

const CUSTOMER = anyOf(`customer, cust, client, kunden?, kund, cliente, klant, klienta?, member, guest, user, contact`);

const OTHER_PERSON = anyOf(`buyer, purchaser, shopper, recipient, receiver, consignee, addressee, payer, sender, person,
  holder, owner, employee, staff, team member, cashier, clerk, server, waiter, waitress, bartender, operator, driver, agent,
  manager, seller, rep, representative, sales (?:person|man|rep|representative|associate|agent|manager), account manager,
  (?:sold|served|created|taken|ordered|placed|processed|approved|voided|refunded) by, (?:ship|bill|sold|deliver) to,
  Käufer(?:in)?, Empfänger(?:in)?, Mitarbeiter(?:in)?, Verkäufer(?:in)?, Kassierer(?:in)?, Bediener, Kellner, Benutzer, Inhaber,
  Ansprechpartner, acheteur, destinataire, vendeur, vendeuse, caissier, caissière, serveur, employé, utilisateur, titulaire,
  comprador, destinatario, vendedor, cajero, empleado, camarero, usuario, titular, contacto, acquirente, venditore, cassiere,
  dipendente, operatore, utente, koper, ontvanger, medewerker, verkoper, kassier, gebruiker, contactpersoon, funcionário,
  operador, atendente, contato, kupując(?:y|ego), nabywc[ay], odbiorc[ay], sprzedawc[ay], kasjera?, pracownika?, użytkownika?,
  köpare, køber, kjøper, mottagare, modtager, mottaker, säljare, sælger, selger, kassör, medarbejder, användar, bruger, bruker,
  người mua, người nhận, người bán, khách hàng, nhân viên, thu ngân, pembeli, penerima, pelanggan, pengguna, kasir, karyawan,
  juruwang, ผู้ซื้อ, ผู้รับ, ผู้ใช้, ลูกค้า, พนักงาน, [買买]家, 收件[人者], 收[貨货]人, [顧顾]客, 客[戶户], [員员]工, 收[銀银][員员]`);

/** Words for a name that only a person has. */
const PERSONS_NAME =
  anyOf(`(?:first|last|full|sur|given|family|middle|maiden|fore|nick|f|l) name, login, Vorname, Nachname,
  Familienname, prénom, nom de famille, nom complet, apellidos?, nombre completo, cognome, sobrenome, apelido, nome completo,
  voornaam, achternaam, imię, nazwisko, f[öo]rnamn, efternamn, fornavn, e[ft]ternavn, họ (?:và )?tên, tên đăng nhập,
  nama lengkap, nama penuh, 姓名, 氏名, นามสกุล`);

/** Words for the name of a person or of a thing. */
const NAME = anyOf('names?, nom, nombre, nome, naam, nazwa, namn, navn, tên, nama, ชื่อ, 名[稱称], 帳號, 账号, company');

/** Words that make a name a person's: Billing Name, or the Tab Name under which a bar keeps a guest's bill. */
const ROLE = anyOf(`billing, bill, shipping, ship, delivery, card, tab, account, pickup, Rechnung, Liefer, facturation,
  livraison, facturación, envío, fatturazione, spedizione, factuur`);

const LINK = anyOf('s, of, the, on, de, du, del, do, da, di, van, des, et, y, e, i, und');

const PERSON = `(?:${CUSTOMER}|${OTHER_PERSON})`;
const OWNER = `(?:${PERSON}|${ROLE})`;
const GAP = ` ?(?:${LINK} ?){0,2}`;

/** Word boundaries. Thai and Chinese are written without spaces, so only a Latin letter continues a word. */
const START = '(?<![a-z])';
const END = '(?![a-z])';

const words = (list: string): string => `${START}(?:${OWNER}s?)?${anyOf(list)}${END}`;

const NUMBER = anyOf('number, num, no, nr, nummer, numero');

const PHONE = [
  '(?<!head ?|ear ?|smart ?|micro|mega|saxo|xylo|gramo|\\bi ?)phone',
  anyOf('telefo, điện thoại, โทรศัพท์, เบอร์โทร, 電話, 电话, 手機, 手机'),
  words(`(?:tel|tlf|mob|mobile?|mobiel|cell|fax|handy|whats app|gsm) (?:${NUMBER})?, móvil, celular, cellulare, telemóvel,
    portable, komórka, sđt, telepon, telp, no hp, nomor hp, contacts, contact ${NUMBER}`),
];

/** With one of these words, a header is about phones as goods: Mobile Model, Phone Type. */
const ABOUT_GOODS = new RegExp(
  words(`type, typ, tipo, model, modell, modelo, modello, modèle, brand, marke, marca, make, category, case, colou?r, size,
    os, app, device, plan, price, sales, storage, accessory, accessories, product, loại`),
);

const ADDRESS = [
  anyOf(`add?ress, adres, strasse, straat, anschrift, hausn(?:umme)?r, huisnummer, dirección, indirizzo, endereço, logradouro,
    địa chỉ, alamat, ที่อยู่, 地址, 住所, post code, postal code, zip code, postleitzahl, code postal, código postal,
    codice postale, kod pocztowy, postnummer, mã bưu, รหัสไปรษณีย์, 郵遞區號, 邮政编码, 邮编, 郵便番号`),
  words(`addr, street(?:name|line)?, house ${NUMBER}, rue, calle, domicilio, morada, rua, ulica, zip, postal, pin code, eircode,
    plz, cep, postnr, kode pos, poskod, ip`),
  `^(?:${OWNER} )?(?:cap|cp|via)$`,
];

/** Numbers of cards, bank accounts and identity papers, and dates of birth. */
const PERSONAL_NUMBER = [
  words(`(?:credit|debit)? (?:card|cc) (?:${NUMBER}|last|digits|pan), pan suffix, iban, bank account, ssn, passport, cpf, nif,
    dni, pesel, codice fiscale, karten ${NUMBER}, kreditkarten (?:${NUMBER})?, konto ${NUMBER}, (?:numéro|n) de carte,
    (?:número|n) de tarjeta, numero (?:di )?carta, kaart ${NUMBER}, número do cartão, (?:numer|nr) karty, kort ${NUMBER},
    số thẻ, (?:nomor|no) kartu, (?:nombor|no) kad, date of birth, birth (?:date|day), dob, Geburtsdatum, date de naissance`),
  anyOf('หมายเลขบัตร, 卡[號号]'),
  '^(?:(?:credit|debit) ?)?card$|^pan$',
];

const NOTE = [
  `(?<!credit ?|debit ?)${words('(?:order)?(?:notes?|comments?), remarks?, instructions, gift message, personali[sz]ation')}$`,
  words(`note attributes, (?:note|remark|message) from, Bemerkung(?:en)?, Anmerkung(?:en)?, Kommentar, Notiz(?:en)?,
    commentaires?, remarques?, comentarios?, observaciones, observaç(?:ão|ões), opmerking(?:en)?, uwagi, ghi chú, nhận xét,
    catatan`),
  anyOf('หมายเหตุ, 備註, 备注'),
];

/** The first pattern that matches decides. */
const KINDS: readonly (readonly [PersonalKind, RegExp])[] = (
  [
    ['email', [anyOf('email, correo, courriel, อีเมล, 電子郵件, 邮箱'), words('e mail, e post'), '^mail$']],
    ['phone', PHONE],
    ['address', ADDRESS],
    ['number', PERSONAL_NUMBER],
    ['party', [`^${CUSTOMER}$`]],
    [
      'name',
      [
        `^(?:${OWNER} ?){0,2}${PERSON}$`,
        `^(?!company$|nazwa$)${NAME}$`,
        `${START}(?:${OWNER}${GAP}){0,2}${PERSONS_NAME}${END}`,
        `${START}(?:${OWNER}${GAP}){1,3}${NAME}${END}`,
        `${START}${NAME}${GAP}${OWNER}s?${END}`,
      ],
    ],
    ['note', NOTE],
  ] as const
).map(([kind, patterns]) => [kind, new RegExp(patterns.join('|'))]);

export function personalKind(header: string): PersonalKind | undefined {
  const text = wordsOf(header).join(' ');
  return KINDS.find(([kind, pattern]) => pattern.test(text) && !(kind === 'phone' && ABOUT_GOODS.test(text)))?.[0];
}

const CODE = new RegExp(
  [
    words(`id, sku, ean, upc, gtin, isbn, imei, asin, serial, order, invoice, receipt, transaction, commande, facture, pedido,
      factura, ordine, đơn hàng, pesanan, resi, vận đơn`),
    anyOf(
      'barcode, tracking, (?:order|item|product|invoice) (?:id|n[ou]), bestell, auftrag, artikeln, ordern, 訂單, 订单',
    ),
  ].join('|'),
);

/** Whether a header names a barcode, an order number or the like, whose digits can resemble a card's or a phone's. */
export function isCodeHeader(header: string): boolean {
  return CODE.test(wordsOf(header).join(' '));
}

const THING = new RegExp(
  START +
    anyOf(`product, item, lineitem, article, artikel, produ[ikt], prodotto, artículo, description, title, brand, marke, marca,
      marque, vendor, manufacturer, designer, author, artist, categor, variant, model, store, shop, branch, location, filiale,
      magasin, tienda, loja, city, state, region, country, sản phẩm`),
);

/** Whether a header names goods or a place. Their names can resemble a person's name or a street address. */
export function isThingHeader(header: string): boolean {
  return THING.test(wordsOf(header).join(' '));
}

const NUMBERING = new RegExp(`(?:id|code|key|${NUMBER})${END}|${START}(?:id|n|${NUMBER}|numer|codigo|codice|ma) `);

/** Whether a header says that its values are ids, as Customer ID and Kundennummer do. */
export function isIdHeader(header: string): boolean {
  return NUMBERING.test(wordsOf(header).join(' '));
}
