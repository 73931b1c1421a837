import { statSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import type { Browser } from 'playwright-core';
import { launchChromium } from '../../scripts/chromium.js';
import { basketlake, median, ROUNDS, rounded, spread } from '../measure.js';
import type { Workspace } from '../workspace.js';

const PAGES = ['changes', 'overview', 'products', 'customers', 'fulfilment'];
/** The widest filters leave the most rows to sum. */
const COUNTRIES = ['United Kingdom', ''];
const PAINTED = 'new Promise((done) => requestAnimationFrame(() => setTimeout(done)))';

/** Milliseconds from asking for the file to the frame after its first figures. */
async function opening(browser: Browser, file: string): Promise<number[]> {
  const times: number[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    const page = await browser.newPage();
    await page.goto(String(pathToFileURL(file)));
    await page.waitForSelector('main');
    times.push(await page.evaluate<number>(`${PAINTED}.then(() => performance.now())`));
    await page.close();
  }
  return times;
}

/** Milliseconds from choosing a country to the next frame, by page. */
async function filtering(browser: Browser, file: string): Promise<Record<string, string>> {
  const page = await browser.newPage();
  const byPage: Record<string, string> = {};
  for (const name of PAGES) {
    await page.goto(`${pathToFileURL(file)}#page=${name}`);
    await page.waitForSelector(`main[data-page=${name}]`);
    const times: number[] = [];
    for (let round = 0; round < ROUNDS; round++) {
      const choose = `{
        const start = performance.now();
        const select = document.querySelector('[name=country]');
        select.value = ${JSON.stringify(COUNTRIES[round % COUNTRIES.length])};
        select.dispatchEvent(new Event('change'));
        ${PAINTED}.then(() => performance.now() - start);
      }`;
      times.push(await page.evaluate<number>(choose));
    }
    byPage[`ms a filter on ${name}`] = spread(times);
  }
  await page.close();
  return byPage;
}

export async function dashboard(work: Workspace): Promise<object> {
  const browser = await launchChromium();
  try {
    writeFileSync(work.path('empty.html'), '<main>Empty</main>');
    const empty = median(await opening(browser, work.path('empty.html')));
    const measure = async (lake: string): Promise<object> => {
      const file = work.path('dashboard.html');
      basketlake('dashboard', '--lake', lake, '--out', file);
      const usable = await opening(browser, file);
      return {
        MB: rounded(statSync(file).size / 1e6),
        'ms until usable': spread(usable),
        'times an empty page': spread(usable.map((time) => time / empty)),
        ...(await filtering(browser, file)),
      };
    };
    const withModels = await measure(work.lakeWithModels());
    const large = work.fresh('lake');
    basketlake('run', work.onlineRetail(10), '--lake', large);
    return {
      "Online Retail II, with the models' results": withModels,
      'Online Retail II, 10 times': await measure(large),
    };
  } finally {
    await browser.close();
  }
}
