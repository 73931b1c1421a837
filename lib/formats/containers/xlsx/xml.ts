import { StringDecoder } from 'node:string_decoder';
import { Parser } from 'htmlparser2';
import { MAX_NESTING } from '../../limits.js';
import { MAX_RECORD_BYTES } from '../../records.js';
import { type Blocks, damaged } from '../bytes.js';
import { tooLong } from '../table-text.js';

export type Attributes = Readonly<Record<string, string | undefined>>;

/** Names come without their namespace prefix. */
export interface XmlHandler {
  open(name: string, attributes: Attributes): void;
  text?(text: string): void;
  close?(name: string): void;
}

const SLICE_BYTES = 2 ** 16;

/** A character reference such as `&#x1F36E;` is up to ten times as long as its character. */
const MAX_BYTES_BETWEEN_TAGS = 10 * MAX_RECORD_BYTES;

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

/** Yields after each slice of XML, so that the caller can pass on its rows. Entities declared in a DTD are not expanded. */
export async function* parseInSteps(blocks: Blocks, handler: XmlHandler): AsyncIterable<void> {
  let depth = 0;
  let sinceTag = 0;
  let hasRoot = false;
  const parser = new Parser(
    {
      onopentag(name, attributes) {
        if (++depth > MAX_NESTING) throw damaged('its XML is nested too deeply');
        sinceTag = 0;
        hasRoot = true;
        handler.open(localName(name), attributes);
      },
      ontext: (text) => handler.text?.(text),
      onclosetag(name) {
        depth--;
        handler.close?.(localName(name));
      },
    },
    { xmlMode: true },
  );
  const decoder = new StringDecoder();
  for await (const block of blocks) {
    for (let at = 0; at < block.length; at += SLICE_BYTES) {
      const slice = block.subarray(at, at + SLICE_BYTES);
      sinceTag += slice.length;
      if (sinceTag > MAX_BYTES_BETWEEN_TAGS) throw tooLong('a cell');
      parser.write(decoder.write(slice));
      yield;
    }
  }
  if (depth > 0 || !hasRoot) throw damaged('its XML ends early');
}

export async function parseXml(blocks: Blocks, handler: XmlHandler): Promise<void> {
  for await (const _ of parseInSteps(blocks, handler));
}
