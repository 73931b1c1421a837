import { readFile } from 'node:fs/promises';
import { builtFile } from '../common/built-files.js';
import type { Notice } from '../common/notice.js';
import type { LakeReader } from '../query/reader.js';
import { collectDashboard, type DashboardOptions } from './collect/collect.js';
import { limitsOf } from './figures/limits.js';
import { dashboardHtml } from './html.js';

/** Builds a lake's dashboard as HTML, with notices about what it leaves out. */
export async function renderDashboard(
  reader: LakeReader,
  options: DashboardOptions,
): Promise<{ html: string; limits: Notice[] }> {
  const part = (name: string): Promise<string> => readFile(builtFile('dashboard', name), 'utf8');
  const code = { script: await part('page.js'), style: await part('page.css') };
  const dashboard = await collectDashboard(reader, options);
  return { html: dashboardHtml(dashboard, code), limits: limitsOf(dashboard) };
}
