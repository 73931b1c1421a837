import type { CfnDashboard } from 'aws-cdk-lib/aws-quicksight';
import type { DataSet } from './data-sets.js';
import { columnOf, dimension, fieldId, measure } from './fields.js';

type Heading = Pick<CfnDashboard.KPIVisualProperty, 'visualId' | 'title' | 'subtitle'>;

/** A visual that has yet to be given its id and heading by a sheet. */
export interface Panel {
  readonly title: string;
  readonly data: DataSet;
  readonly draw: (heading: Heading) => CfnDashboard.VisualProperty;
}

/** One of the data set's labels, so that a wrong one does not compile. */
type Of<Label extends string> = NoInfer<Label>;

const VISIBLE = { visibility: 'VISIBLE' };
const HIDDEN = { visibility: 'HIDDEN' };

const sortBy = (data: DataSet, label: string, direction: 'ASC' | 'DESC'): CfnDashboard.FieldSortOptionsProperty[] => [
  { fieldSort: { fieldId: fieldId(data, label), direction } },
];

const first = (itemsLimit: number): CfnDashboard.ItemsLimitConfigurationProperty => ({
  itemsLimit,
  otherCategories: 'EXCLUDE',
});

export function card<Label extends string>(data: DataSet<Label>, value: Of<Label>): Panel {
  const chartConfiguration: CfnDashboard.KPIConfigurationProperty = { fieldWells: { values: [measure(data, value)] } };
  return { title: value, data, draw: (heading) => ({ kpiVisual: { ...heading, chartConfiguration } }) };
}

/** Horizontal bars, in descending order of `values[0]`. */
export function ranking<Label extends string>(
  title: string,
  data: DataSet<Label>,
  { by, values, top = 10 }: { by: Of<Label>; values: readonly [Of<Label>, ...Of<Label>[]]; top?: number },
): Panel {
  const chartConfiguration: CfnDashboard.BarChartConfigurationProperty = {
    fieldWells: {
      barChartAggregatedFieldWells: {
        category: [dimension(data, by)],
        values: values.map((value) => measure(data, value)),
      },
    },
    orientation: 'HORIZONTAL',
    barsArrangement: 'CLUSTERED',
    sortConfiguration: { categorySort: sortBy(data, values[0], 'DESC'), categoryItemsLimit: first(top) },
    categoryLabelOptions: HIDDEN,
    valueLabelOptions: HIDDEN,
    dataLabels: { ...VISIBLE, overlap: 'DISABLE_OVERLAP' },
    legend: values.length > 1 ? { ...VISIBLE, position: 'BOTTOM' } : HIDDEN,
  };
  return { title, data, draw: (heading) => ({ barChartVisual: { ...heading, chartConfiguration } }) };
}

/** A monthly chart with a line for each of `values`, or for each value of `split`. */
export function trend<Label extends string>(
  title: string,
  data: DataSet<Label>,
  { over, values, split }: { over: Of<Label>; values: readonly Of<Label>[]; split?: Of<Label> },
): Panel {
  // The API calls a date's hierarchy optional, but the dashboards that QuickSight itself exports have one.
  const hierarchyId = fieldId(data, over);
  const columnHierarchies: CfnDashboard.ColumnHierarchyProperty[] = [{ dateTimeHierarchy: { hierarchyId } }];
  const chartConfiguration: CfnDashboard.LineChartConfigurationProperty = {
    type: 'LINE',
    fieldWells: {
      lineChartAggregatedFieldWells: {
        category: [dimension(data, over, { dateGranularity: 'MONTH', hierarchyId })],
        values: values.map((value) => measure(data, value)),
        colors: split && [dimension(data, split)],
      },
    },
    sortConfiguration: { categorySort: sortBy(data, over, 'ASC') },
    xAxisLabelOptions: HIDDEN,
    primaryYAxisLabelOptions: HIDDEN,
    legend: { ...VISIBLE, position: 'BOTTOM' },
  };
  return {
    title,
    data,
    draw: (heading) => ({ lineChartVisual: { ...heading, chartConfiguration, columnHierarchies } }),
  };
}

/** A table in descending order of `values[0]`. If `by` has a date, the rows are grouped and sorted by its year. */
export function table<Label extends string>(
  title: string,
  data: DataSet<Label>,
  { by, values }: { by: readonly Of<Label>[]; values: readonly [Of<Label>, ...Of<Label>[]] },
): Panel {
  const date = by.find((label) => data.fields[label].kind === 'time');
  const chartConfiguration: CfnDashboard.TableConfigurationProperty = {
    fieldWells: {
      tableAggregatedFieldWells: {
        groupBy: by.map((label) => dimension(data, label, { dateGranularity: 'YEAR' })),
        values: values.map((value) => measure(data, value)),
      },
    },
    sortConfiguration: { rowSort: sortBy(data, date ?? values[0], 'DESC') },
    fieldOptions: {
      selectedFieldOptions: [...by, ...values].map((label) => ({
        fieldId: fieldId(data, label),
        customLabel: label === date ? 'Year' : label,
      })),
    },
  };
  return { title, data, draw: (heading) => ({ tableVisual: { ...heading, chartConfiguration } }) };
}

export function treemap<Label extends string>(
  title: string,
  data: DataSet<Label>,
  { by, size, top }: { by: Of<Label>; size: Of<Label>; top: number },
): Panel {
  const chartConfiguration: CfnDashboard.TreeMapConfigurationProperty = {
    fieldWells: { treeMapAggregatedFieldWells: { groups: [dimension(data, by)], sizes: [measure(data, size)] } },
    sortConfiguration: { treeMapSort: sortBy(data, size, 'DESC'), treeMapGroupItemsLimitConfiguration: first(top) },
    legend: HIDDEN,
  };
  return { title, data, draw: (heading) => ({ treeMapVisual: { ...heading, chartConfiguration } }) };
}

export function heatMap<Label extends string>(
  title: string,
  data: DataSet<Label>,
  { rows, columns, value }: Record<'rows' | 'columns' | 'value', Of<Label>>,
): Panel {
  const chartConfiguration: CfnDashboard.HeatMapConfigurationProperty = {
    fieldWells: {
      heatMapAggregatedFieldWells: {
        rows: [dimension(data, rows)],
        columns: [dimension(data, columns)],
        values: [measure(data, value)],
      },
    },
    sortConfiguration: { heatMapRowSort: sortBy(data, rows, 'ASC'), heatMapColumnSort: sortBy(data, columns, 'ASC') },
    dataLabels: VISIBLE,
    legend: HIDDEN,
  };
  return { title, data, draw: (heading) => ({ heatMapVisual: { ...heading, chartConfiguration } }) };
}

export function scatter<Label extends string>(
  title: string,
  data: DataSet<Label>,
  { point, x, y, size }: Record<'point' | 'x' | 'y' | 'size', Of<Label>>,
): Panel {
  const axis = (label: Label): CfnDashboard.ChartAxisLabelOptionsProperty => ({
    axisLabelOptions: [
      { customLabel: label, applyTo: { fieldId: fieldId(data, label), column: columnOf(data, label) } },
    ],
  });
  const chartConfiguration: CfnDashboard.ScatterPlotConfigurationProperty = {
    fieldWells: {
      scatterPlotCategoricallyAggregatedFieldWells: {
        category: [dimension(data, point)],
        xAxis: [measure(data, x)],
        yAxis: [measure(data, y)],
        size: [measure(data, size)],
      },
    },
    xAxisLabelOptions: axis(x),
    yAxisLabelOptions: axis(y),
    legend: HIDDEN,
  };
  return { title, data, draw: (heading) => ({ scatterPlotVisual: { ...heading, chartConfiguration } }) };
}
