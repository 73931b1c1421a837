import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { tempFolder } from '../../support/folders.js';
import { cdk, PREBUILT_APP } from '../servers/cdk.js';
import { REGION } from '../servers/environment.js';

const PSEUDO_PARAMETERS = { 'AWS::Partition': 'aws', 'AWS::Region': REGION, 'AWS::AccountId': '000000000000' };

/** The app's synthesized template. The tests create from it the resources that LocalStack can run. */
export class Template {
  static async synthesize(endpoint, config) {
    const folder = tempFolder();
    const file = join(folder, 'config.json');
    writeFileSync(file, JSON.stringify(config));
    await cdk(endpoint, [
      'synth',
      ...PREBUILT_APP,
      '--quiet',
      '-c',
      'stackName=Local',
      '-c',
      `config=${file}`,
      '--output',
      join(folder, 'out'),
    ]);
    return new Template(JSON.parse(readFileSync(join(folder, 'out', 'Local.template.json'), 'utf8')));
  }

  constructor({ Resources, Outputs }) {
    this.resources = Resources;
    this.outputs = Outputs;
    /** The name or ARN of each resource that has been created, by logical id. Other references resolve to the id. */
    this.bound = { ...PSEUDO_PARAMETERS };
  }

  idsOf(type) {
    return Object.keys(this.resources).filter((id) => this.resources[id].Type === type);
  }

  output(key) {
    return this.resolve(Object.entries(this.outputs).find(([name]) => name.includes(key))[1].Value);
  }

  properties(id) {
    return this.resolve(this.resources[id].Properties);
  }

  resolve(value) {
    if (Array.isArray(value)) return value.map((item) => this.resolve(item));
    if (typeof value !== 'object' || value === null) return value;
    const id = value.Ref ?? value['Fn::GetAtt']?.[0];
    if (id) return this.bound[id] ?? id;
    if (value['Fn::Join']) return this.resolve(value['Fn::Join'][1]).join(value['Fn::Join'][0]);
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, this.resolve(item)]));
  }
}
