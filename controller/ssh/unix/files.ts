import { formatAddress, PrefixCursor, type AddressList, type Family } from '../../../compiler/address-list/index.js';
import type { Artifact } from '../../../proto/messages.js';
import type { Delivery, Slot } from '../device.js';

export type Files = Record<string, string>;
export type Contents = Delivery['contents'];

export const lines = (all: readonly string[]): string => all.map((line) => `${line}\n`).join('');

export function fileOf({ files }: Artifact, name: string): string {
  return files.find((file) => file.name === name)?.content ?? '';
}

/** Not every kind of kernel set can hold a /0, so that comes as two halves. */
export function prefixesOf(list: AddressList | undefined, families: readonly number[] = [4, 6]): string[] {
  const prefixes: string[] = [];
  for (const family of list ? (families as Family[]) : []) {
    const cursor = new PrefixCursor(list![family], family, 1);
    while (cursor.next()) prefixes.push(`${formatAddress(cursor.address)}/${cursor.length}`);
  }
  return prefixes;
}

export function setsOf({ slots }: Artifact, contents: Contents): { slot: Slot; family: number; prefixes: string[] }[] {
  return slots.flatMap((slot) =>
    slot.families.map((family) => ({ slot, family, prefixes: prefixesOf(contents.get(slot.name), [family]) })),
  );
}
