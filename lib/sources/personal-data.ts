import { type Columns, headerKey, unmapped } from './columns.js';

const PERSON =
  'full|first|last|sur|given|family|middle|contact|customer|client|buyer|billing|shipping|recipient|shipto|billto|card|holder|user|employee';

/** Headers, as keys, of columns that hold a person's name, e-mail, phone or street address, or free notes on them. */
const PERSONAL = new RegExp(
  [
    `^(${PERSON})*name$|^(employee|cashier|salesperson|recipient|contact|buyer|customer|client|kunde|cliente|klant)$|(${PERSON})company`,
    'vorname|nachname|kundenname|^nom(du)?(client)?$|prenom|^nombre(del?)?(cliente)?$|apellido|^(cog)?nome(cliente)?$|^(voor|achter|klant)?naam$',
    'email|^mail$|correo|courriel',
    'phone|telefo|^tel(no|nr)?$|mobil|^fax|^handy',
    'add?ress|^addr|adres|street|stra(ss|ß)e|straat|anschrift|^rue$|direccion|indirizzo|morada|endereco',
    '^(order|customer)?(notes?|comments?)$|^noteattributes$',
  ].join('|'),
);

/** A pattern for DuckDB. */
export const EMAIL = String.raw`[\pL\pN._%+-]+@[\pL\pN-]+(\.[\pL\pN-]+)+`;

export function isPersonal(header: string, kept: readonly string[]): boolean {
  const key = headerKey(header);
  return PERSONAL.test(key) && !kept.some((name) => headerKey(name) === key);
}

/** The positions of the columns that never enter the lake. */
export function personalColumns(
  columns: Columns,
  kept: readonly string[],
  _sample: readonly (readonly string[])[] = [],
): number[] {
  return unmapped(columns).filter((position) => isPersonal(columns.names[position] ?? '', kept));
}
