import { range } from '../../lake/documents.js';
import { optional, required } from '../../lake/table.js';
import { COLUMNS, type KpiTable } from '../sql/definition.js';
import { dateId } from '../sql/fragments.js';

const { year, month } = COLUMNS;

const DAY_OFFSETS = range(31)
  .map((offset) => `(${offset})`)
  .join(', ');

export const goldDimDate: KpiTable = {
  name: 'gold_dim_date',
  grain: 'A day. Every month that has a sale, a return, a shipment or a row of the calendar feed is there in full.',
  columns: {
    date_id: required('int', 'The day as yyyymmdd.'),
    date: required('date', 'The day.'),
    year,
    quarter: required('int', 'From 1 to 4.'),
    month,
    month_name: required('string', 'In English.'),
    iso_year: required('int', 'The year that its ISO week belongs to.'),
    iso_week: required('int', 'From 1 to 53.'),
    day_name: required('string', 'In English.'),
    is_weekend: required('boolean', 'Whether it is a Saturday or a Sunday.'),
    holiday: optional('string', 'Its name, from the calendar feed.'),
  },
  sortedBy: ['date_id'],
  sql: (dialect) => `
    WITH months AS (
      SELECT DISTINCT date_trunc('month', ordered_at) AS first_day FROM order_sums
      UNION SELECT date_trunc('month', returned_at) FROM silver_returns
      UNION SELECT date_trunc('month', ordered_at) FROM silver_shipments
      UNION SELECT date_trunc('month', "date") FROM silver_calendar
    ),
    days AS (
      SELECT first_day, first_day + day_offset * INTERVAL '1' DAY AS moment
      FROM months CROSS JOIN (VALUES ${DAY_OFFSETS}) AS offsets (day_offset)
    ),
    holidays AS (SELECT CAST("date" AS DATE) AS on_day, min(holiday) AS holiday FROM silver_calendar GROUP BY 1)
    SELECT
      ${dateId('moment')} AS date_id, CAST(moment AS DATE) AS "date", year(moment) AS year, quarter(moment) AS quarter,
      month(moment) AS month, ${dialect.monthName('moment')} AS month_name,
      ${dialect.isoYear('moment')} AS iso_year, week(moment) AS iso_week, ${dialect.dayName('moment')} AS day_name,
      ${dialect.dayName('moment')} IN ('Saturday', 'Sunday') AS is_weekend, holiday
    FROM days LEFT JOIN holidays ON on_day = CAST(moment AS DATE)
    WHERE month(moment) = month(first_day)`,
};
