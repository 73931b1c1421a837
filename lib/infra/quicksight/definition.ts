import type { CfnDashboard } from 'aws-cdk-lib/aws-quicksight';
import { DATA_SETS, type DataSet } from './data-sets.js';
import { formatsOf, formulasOf, slug } from './fields.js';
import { CURRENCY, currencyControl, currencyParameter, fixedFilter, viewerFilter } from './filters.js';
import { SHEETS, type Sheet } from './sheets.js';
import type { Panel } from './visuals.js';

const GRID_COLUMNS = 36;

const either = new Intl.ListFormat('en-GB', { type: 'disjunction' });

const visualId = (sheet: Sheet, { title }: Panel): string => slug(`${sheet.name} ${title}`);

/** Draws a panel. Its subtitle names the sheet's controls that do not filter it. */
function draw(sheet: Sheet, panel: Panel): CfnDashboard.VisualProperty {
  const { fields } = panel.data;
  const controls = [...(CURRENCY in sheet.data.fields ? [CURRENCY] : []), ...sheet.controls];
  const ignored = controls.filter((label) => !(label in fields));
  const note = ignored.length > 0 ? `Not filtered by ${either.format(ignored).toLowerCase()}` : '';
  const label = (plainText: string) =>
    plainText ? { visibility: 'VISIBLE', formatText: { plainText } } : { visibility: 'HIDDEN' };
  return panel.draw({ visualId: visualId(sheet, panel), title: label(panel.title), subtitle: label(note) });
}

function grid(sheet: Sheet): CfnDashboard.GridLayoutConfigurationProperty {
  const elements: CfnDashboard.GridLayoutElementProperty[] = [];
  let rowIndex = 0;
  for (const [rowSpan, ...panels] of sheet.rows) {
    const edge = (index: number): number => Math.round((index * GRID_COLUMNS) / panels.length);
    for (const [index, panel] of panels.entries()) {
      const place = { rowIndex, rowSpan, columnIndex: edge(index), columnSpan: edge(index + 1) - edge(index) };
      elements.push({ elementId: visualId(sheet, panel), elementType: 'VISUAL', ...place });
    }
    rowIndex += rowSpan;
  }
  return { elements, canvasSizeOptions: { screenCanvasSizeOptions: { resizeOption: 'RESPONSIVE' } } };
}

function assemble(sheet: Sheet): {
  definition: CfnDashboard.SheetDefinitionProperty;
  filterGroups: CfnDashboard.FilterGroupProperty[];
} {
  const sheetId = slug(sheet.name);
  const panels = sheet.rows.flatMap(([, ...inRow]) => inRow);
  const filters = sheet.controls.map((label) => viewerFilter(sheet, label));
  // Each data set has a currency filter of its own, so that none depends on QuickSight's matching of field names.
  const withMoney = [...new Set(panels.map(({ data }) => data))].filter(({ fields }) => CURRENCY in fields);
  const currencyControlIds = withMoney.length > 0 ? [`${sheetId}-currency-control`] : [];
  const controls = [
    ...currencyControlIds.map((elementId) => ({ elementId, elementType: 'PARAMETER_CONTROL' })),
    ...filters.map(({ controlId }) => ({ elementId: controlId, elementType: 'FILTER_CONTROL' })),
  ].map((element) => ({ ...element, columnSpan: 2, rowSpan: 1 }));
  return {
    definition: {
      sheetId,
      name: sheet.name,
      contentType: 'INTERACTIVE',
      visuals: panels.map((panel) => draw(sheet, panel)),
      layouts: [{ configuration: { gridLayout: grid(sheet) } }],
      parameterControls: currencyControlIds.map((id) => currencyControl(id, sheet.data)),
      filterControls: filters.map(({ control }) => control),
      sheetControlLayouts: [{ configuration: { gridLayout: { elements: controls } } }],
    },
    filterGroups: [
      ...withMoney.map((data) => fixedFilter(sheet, data, CURRENCY, { parameterName: CURRENCY })),
      ...(sheet.only ? [fixedFilter(sheet, sheet.data, sheet.only[0], { categoryValue: sheet.only[1] })] : []),
      ...filters.map(({ group }) => group),
    ],
  };
}

/** The sheets, in the form that QuickSight takes. */
export function dashboardDefinition(
  arns: ReadonlyMap<DataSet, string>,
  currency: string,
): CfnDashboard.DashboardVersionDefinitionProperty {
  const sheets = SHEETS.map(assemble);
  return {
    dataSetIdentifierDeclarations: [...arns].map(([{ id }, dataSetArn]) => ({ identifier: id, dataSetArn })),
    parameterDeclarations: [currencyParameter(currency)],
    calculatedFields: DATA_SETS.flatMap(formulasOf),
    columnConfigurations: DATA_SETS.flatMap(formatsOf),
    filterGroups: sheets.flatMap(({ filterGroups }) => filterGroups),
    sheets: sheets.map(({ definition }) => definition),
  };
}
