import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { inspect } from 'node:util';

export interface Parser {
  readonly samples: readonly string[];
  /** Returns whether the input was accepted, and throws at a fault of ours. */
  readonly attempt: (input: string) => boolean | Promise<boolean>;
  /** One input may rightly take seconds. */
  readonly isCostly?: boolean;
  readonly close?: () => Promise<void>;
}

/** For a parser that needs files, or a controller. */
export type Start = (dir: string) => Promise<Parser>;

export const started = (parser: Parser | Start, dir: string) => (typeof parser === 'function' ? parser(dir) : parser);

export const read = (...paths: string[]) => paths.map((path) => readFileSync(path, 'utf8'));
export const DUMPS = read(...['gateway.v4', 'host.v6', 'iptables-only.v4'].map((name) => `test/formats/dumps/${name}`));

type Kind = new (...args: never[]) => Error;

/** For a parser that refuses by throwing exactly this kind of error. */
export function refusing(kind: Kind | Kind[], work: (input: string) => unknown) {
  const refused = (error) => {
    if (![kind].flat().includes(error.constructor)) throw error;
    return false;
  };
  return (input: string) => {
    try {
      const result = work(input);
      return result instanceof Promise ? result.then((value) => value !== false, refused) : result !== false;
    } catch (error) {
      return refused(error);
    }
  };
}

const LEAKS = /undefined(?! codes)|\bNaN\b|\[object \w+\]|native code|Infinity/;

export function assertNoLeak(output: string, input: string) {
  const leak = LEAKS.exec(output);
  if (leak && !input.toLowerCase().includes(leak[0].toLowerCase()))
    assert.fail(`leaks: ${output.slice(Math.max(0, leak.index - 60), leak.index + 30)}`);
}

export function assertNoNaN(value: unknown) {
  assert.doesNotMatch(inspect(value, { depth: 4, maxStringLength: 0 }), /: NaN\b/);
}
