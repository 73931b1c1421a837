import type { VNode } from 'preact';
import { isKnown } from '../../figures/breakdown.js';
import { customersOf } from '../../figures/customers.js';
import { CustomerTreemap, Pareto } from '../panels/best-customers.js';
import { Cohorts } from '../panels/cohorts.js';
import { BreakdownPanel } from '../parts/breakdown-panel.js';
import { dailyNote, useView } from '../view.js';

export function CustomersPage(): VNode {
  const { data, selection } = useView();
  const countries = <BreakdownPanel by="country" title="Where customers are" span={4} counting="customers" />;
  if (data.cohorts.length === 0) {
    return (
      <>
        <p class="notice">The orders name no customers. A column of customer ids would fill this page.</p>
        {countries}
      </>
    );
  }
  const customers = customersOf(selection);
  return (
    <>
      {customers.length > 0 ? (
        <>
          <CustomerTreemap customers={customers} />
          <Pareto customers={customers} />
        </>
      ) : (
        <p class="notice">No known customer bought under these filters. {dailyNote(selection)}</p>
      )}
      <Cohorts />
      <BreakdownPanel
        by="region"
        title="Regions"
        span={4}
        counting="customers"
        needs="the regions setting of the config, which groups countries and states,"
      />
      {!isKnown(data, 'region') && countries}
    </>
  );
}
