import type { CfnDashboard } from 'aws-cdk-lib/aws-quicksight';
import type { DataSet } from './data-sets.js';
import { columnOf, slug } from './fields.js';
import type { Sheet } from './sheets.js';

/** Both the label of the currency field and the name of the parameter that holds the viewer's choice across sheets. */
export const CURRENCY = 'Currency';

export function currencyParameter(currency: string): CfnDashboard.ParameterDeclarationProperty {
  return {
    stringParameterDeclaration: {
      name: CURRENCY,
      parameterValueType: 'SINGLE_VALUED',
      defaultValues: { staticValues: [currency] },
      valueWhenUnset: { customValue: currency },
    },
  };
}

/** The control hides "Select all", which would add up amounts in different currencies. */
export function currencyControl(id: string, data: DataSet): CfnDashboard.ParameterControlProperty {
  return {
    dropdown: {
      parameterControlId: id,
      title: CURRENCY,
      sourceParameterName: CURRENCY,
      type: 'SINGLE_SELECT',
      selectableValues: { linkToDataSetColumn: columnOf(data, CURRENCY) },
      displayOptions: { selectAllOptions: { visibility: 'HIDDEN' } },
    },
  };
}

function onSheet(
  { name }: Sheet,
  id: string,
  crossDataset: 'SINGLE_DATASET' | 'ALL_DATASETS',
  filter: CfnDashboard.FilterProperty,
): CfnDashboard.FilterGroupProperty {
  const sheetVisualScopingConfigurations = [{ sheetId: slug(name), scope: 'ALL_VISUALS' }];
  return {
    filterGroupId: `${id}-group`,
    status: 'ENABLED',
    crossDataset,
    filters: [filter],
    scopeConfiguration: { selectedSheets: { sheetVisualScopingConfigurations } },
  };
}

/** A filter with no control of its own: the field equals a value, or a parameter. */
export function fixedFilter(
  sheet: Sheet,
  data: DataSet,
  label: string,
  equals: { categoryValue: string } | { parameterName: string },
): CfnDashboard.FilterGroupProperty {
  const filterId = slug(`${sheet.name} ${data.id} ${label}`);
  const configuration = {
    customFilterConfiguration: { matchOperator: 'EQUALS', nullOption: 'NON_NULLS_ONLY', ...equals },
  };
  return onSheet(sheet, filterId, 'SINGLE_DATASET', {
    categoryFilter: { filterId, column: columnOf(data, label), configuration },
  });
}

export interface ViewerFilter {
  readonly controlId: string;
  readonly control: CfnDashboard.FilterControlProperty;
  readonly group: CfnDashboard.FilterGroupProperty;
}

/** A filter with a control: a date range for a time, a slider for a share, or else a list. It starts with all rows selected. */
export function viewerFilter(sheet: Sheet, label: string): ViewerFilter {
  const filterId = slug(`${sheet.name} ${label}`);
  const controlId = `${filterId}-control`;
  const target = { filterId, column: columnOf(sheet.data, label) };
  const range = { ...target, includeMinimum: true, includeMaximum: true, nullOption: 'ALL_VALUES' };
  const shown = { filterControlId: controlId, sourceFilterId: filterId, title: label };
  const pair = (filter: CfnDashboard.FilterProperty, control: CfnDashboard.FilterControlProperty): ViewerFilter => ({
    controlId,
    control,
    group: onSheet(sheet, filterId, 'ALL_DATASETS', filter),
  });

  switch (sheet.data.fields[label]?.kind) {
    case 'time':
      return pair(
        { timeRangeFilter: { ...range, timeGranularity: 'DAY' } },
        { dateTimePicker: { ...shown, type: 'DATE_RANGE' } },
      );
    case 'share':
      return pair(
        { numericRangeFilter: { ...range, rangeMinimum: { staticValue: 0 }, rangeMaximum: { staticValue: 1 } } },
        { slider: { ...shown, type: 'RANGE', minimumValue: 0, maximumValue: 1, stepSize: 0.05 } },
      );
    default: {
      const filterListConfiguration = { matchOperator: 'CONTAINS', selectAllOptions: 'FILTER_ALL_VALUES' };
      return pair(
        { categoryFilter: { ...target, configuration: { filterListConfiguration } } },
        { dropdown: { ...shown, type: 'MULTI_SELECT' } },
      );
    }
  }
}
