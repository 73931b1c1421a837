import { type Command, InvalidArgumentError } from 'commander';
import { counted, printable, shellWord } from '../../common/text.js';
import { parseCount } from '../flags.js';

interface SampleFlags {
  readonly rows: number;
  readonly out: string;
  readonly seed: number;
}

const LARGEST_SEED = 0xffff_ffff;

export function addSample(program: Command): void {
  program
    .command('sample')
    .description("write an invented shop's order export, two years of it, to try Basketlake on")
    .requiredOption('--out <file>', 'the CSV file to write or replace; a name that ends in .gz is gzipped')
    .option('--rows <count>', 'how many rows, at about 130 bytes each', parseCount, 100_000)
    .option('--seed <number>', 'the same seed and row count give the same rows', parseSeed, 1)
    .action(async ({ rows, out, seed }: SampleFlags) => {
      const { sampleShop } = await import('../../sample/shop.js');
      const { writeWhole } = await import('../output/whole-file.js');
      await writeWhole(out, sampleShop({ rows, seed }));
      const next = `basketlake run ${shellWord(out)}`;
      console.log(printable(`Wrote ${counted(rows, 'row')} of a sample shop to ${out}. Next: ${next}`));
    });
}

function parseSeed(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= LARGEST_SEED) return Number(text);
  throw new InvalidArgumentError(`Give a whole number from 0 to ${LARGEST_SEED}.`);
}
