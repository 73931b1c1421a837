import { appendFileSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { basketlake } from './measure.js';

/** The public data, and a temporary folder for what the benchmarks make of it. */
export class Workspace {
  private readonly folder = mkdtempSync(join(tmpdir(), 'basketlake-bench-'));

  path(name: string): string {
    return join(this.folder, name);
  }

  /** Like `path`, but it first deletes whatever is there. */
  fresh(name: string): string {
    rmSync(this.path(name), { recursive: true, force: true });
    return this.path(name);
  }

  publicFile(name: string): string {
    const path = join(process.env.BASKETLAKE_DATA ?? '', name);
    if (!existsSync(path)) throw new Error(`Set BASKETLAKE_DATA to a folder that holds ${name}.`);
    return path;
  }

  unzipped(name: string): Buffer {
    return gunzipSync(readFileSync(this.publicFile(name)));
  }

  /** Online Retail II, unzipped and repeated `copies` times. Each copy's number is appended to its invoice numbers. */
  onlineRetail(copies = 1): string {
    const path = this.path(`online-retail-ii-${copies}.csv`);
    if (existsSync(path)) return path;
    const text = this.unzipped('online-retail/online-retail-ii.csv.gz').toString();
    const body = text.indexOf('\n') + 1;
    writeFileSync(path, copies === 1 ? text : text.slice(0, body));
    for (let copy = 0; copies > 1 && copy < copies; copy++) {
      appendFileSync(path, text.slice(body).replace(/^[^,\n]+(?=,)/gm, `$&${copy}`));
    }
    return path;
  }

  /** A lake of Online Retail II with the models' results. It is built once, so leave it unchanged. */
  lakeWithModels(): string {
    const lake = this.path('lake-with-models');
    if (existsSync(lake)) return lake;
    basketlake('run', this.onlineRetail(), '--lake', lake);
    basketlake('models', '--lake', lake);
    return lake;
  }

  remove(): void {
    rmSync(this.folder, { recursive: true, force: true });
  }
}
