import { readdirSync, readFileSync } from 'node:fs';
import { findViolations } from './layers.js';

const files = ['lib', 'lambdas', 'tasks', 'state-machines', 'bin']
  .flatMap((root) => readdirSync(root, { recursive: true, encoding: 'utf8' }).map((path) => `${root}/${path}`))
  .map((path) => path.replaceAll('\\', '/'))
  .filter((path) => /\.tsx?$/.test(path));

const violations = findViolations(new Map(files.map((path) => [path, readFileSync(path, 'utf8')])));
for (const violation of violations) console.error(violation);
if (violations.length > 0) process.exitCode = 1;
