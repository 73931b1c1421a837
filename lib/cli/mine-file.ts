import { readBasketFile } from '../basket-files/basket-file.js';
import { writeResults } from '../basket-files/result-files.js';
import type { Separator } from '../basket-files/separator.js';
import { printable } from '../common/text.js';
import { type MiningOptions, mine, whyEmpty } from '../mining/mine.js';
import { letCompilerFinish } from './before-exit.js';
import { report } from './output/mining.js';

export interface MineFlags extends MiningOptions {
  readonly separator?: Separator;
  readonly out?: string;
  readonly json?: boolean;
}

export async function mineFile(file: string, flags: MineFlags): Promise<void> {
  const { baskets, names, warnings } = await readBasketFile(file, flags.separator);
  for (const warning of warnings) console.error(`warning: ${printable(`${file}: ${warning}`)}`);

  const mined = await mine(baskets, flags);
  if (flags.out !== undefined) await writeResults(flags.out, mined, names);

  const counts = {
    baskets: mined.baskets,
    min_count: mined.minCount,
    itemsets: mined.itemsets.count,
    rules: mined.rules.count,
  };
  console.log(flags.json ? JSON.stringify(counts) : report(mined, names, flags));
  const reason = whyEmpty(mined, flags);
  if (reason) console.error(`warning: no rules. ${reason}`);
  await letCompilerFinish();
}
