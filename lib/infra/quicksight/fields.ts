import type { CfnDashboard } from 'aws-cdk-lib/aws-quicksight';
import type { DataSet, Kind } from './data-sets.js';

export const columnOf = ({ id }: DataSet, label: string): CfnDashboard.ColumnIdentifierProperty => ({
  dataSetIdentifier: id,
  columnName: label,
});

export const slug = (text: string): string => text.toLowerCase().replace(/\W+/g, '-');

export const fieldId = ({ id }: DataSet, label: string): string => `${id}.${slug(label)}`;

export function dimension<Label extends string>(
  data: DataSet<Label>,
  label: Label,
  asDate: Pick<CfnDashboard.DateDimensionFieldProperty, 'dateGranularity' | 'hierarchyId'> = {},
): CfnDashboard.DimensionFieldProperty {
  const field = { fieldId: fieldId(data, label), column: columnOf(data, label) };
  const { kind } = data.fields[label];
  if (kind === 'text') return { categoricalDimensionField: field };
  return kind === 'time' ? { dateDimensionField: { ...field, ...asDate } } : { numericalDimensionField: field };
}

/**
 * A field's kind determines its aggregation: ids get a distinct count, and amounts and counts are summed. A share or a
 * ratio cannot be summed, so use it only in a visual with one row in each group. MAX then returns that row's value.
 */
export function measure<Label extends string>(data: DataSet<Label>, label: Label): CfnDashboard.MeasureFieldProperty {
  const field = { fieldId: fieldId(data, label), column: columnOf(data, label) };
  const source = data.fields[label];
  if (source.kind === 'text') return { categoricalMeasureField: { ...field, aggregationFunction: 'DISTINCT_COUNT' } };
  // A numeric formula does its own aggregation.
  if ('formula' in source) return { numericalMeasureField: field };
  const simpleNumericalAggregation = source.kind === 'money' || source.kind === 'count' ? 'SUM' : 'MAX';
  return { numericalMeasureField: { ...field, aggregationFunction: { simpleNumericalAggregation } } };
}

const digits = (decimalPlaces: number) => ({
  decimalPlacesConfiguration: { decimalPlaces },
  separatorConfiguration: { decimalSeparator: 'DOT', thousandsSeparator: { symbol: 'COMMA', visibility: 'VISIBLE' } },
});

const numeric = (formatConfiguration: CfnDashboard.NumericFormatConfigurationProperty) => ({
  numberFormatConfiguration: { formatConfiguration },
});

/** Money has no symbol, since the currency is the viewer's choice. */
const FORMATS: Partial<Record<Kind, CfnDashboard.FormatConfigurationProperty>> = {
  text: { stringFormatConfiguration: { nullValueFormatConfiguration: { nullString: 'Not Available' } } },
  count: numeric({ numberDisplayFormatConfiguration: digits(0) }),
  money: numeric({ numberDisplayFormatConfiguration: digits(2) }),
  share: numeric({ percentageDisplayFormatConfiguration: digits(1) }),
  ratio: numeric({ numberDisplayFormatConfiguration: { ...digits(1), suffix: '×' } }),
};

export function formatsOf(data: DataSet): CfnDashboard.ColumnConfigurationProperty[] {
  return Object.entries(data.fields).flatMap(([label, { kind }]) => {
    const formatConfiguration = FORMATS[kind];
    return formatConfiguration ? { column: columnOf(data, label), formatConfiguration } : [];
  });
}

export function formulasOf({ id, fields }: DataSet): CfnDashboard.CalculatedFieldProperty[] {
  return Object.entries(fields).flatMap(([name, source]) =>
    'formula' in source ? { dataSetIdentifier: id, name, expression: source.formula } : [],
  );
}
