import type { IConversionOptions, Long, Reader, Writer } from 'protobufjs';
import protobuf from 'protobufjs/minimal.js';

type Field<T> = [T] extends [Uint8Array | string | boolean | number]
  ? T
  : [T] extends [(infer Item)[]]
    ? Field<Item>[]
    : [T] extends [number | Long]
      ? bigint
      : Plain<T>;

type Names<T> = Exclude<keyof T, '$unknowns' | 'toJSON' | 'message'>;
type IsMessage<T> = [T] extends [Uint8Array | string | boolean | number | Long | unknown[]] ? false : true;
type MessageNames<T> = { [K in Names<T>]-?: IsMessage<NonNullable<T[K]>> extends true ? K : never }[Names<T>];

/** A generated message as plain data: 64-bit numbers are bigints, and only a nested message can be absent. */
export type Plain<T> = {
  readonly [K in Exclude<Names<T>, MessageNames<T>>]: Field<NonNullable<T[K]>>;
} & { readonly [K in MessageNames<T>]?: Plain<NonNullable<T[K]>> };

export interface Codec<T> {
  readonly encode: (value: T) => Buffer;
  /** Throws if the bytes are not such a message. */
  readonly decode: (bytes: Uint8Array) => T;
}

interface Generated<Message extends object> {
  fromObject(value: object): Message;
  toObject(message: Message, options: IConversionOptions): object;
  encode(message: NoInfer<Message>): Writer;
  decode(reader: Reader): NoInfer<Message>;
}

/** Two bytes can be a field that takes hundreds to hold, so a limit on bytes alone does not protect the reader. */
function readerOf(bytes: Uint8Array, maxFields: number): Reader {
  const reader = protobuf.Reader.create(bytes);
  if (bytes.length <= maxFields) return reader;
  const readTag = reader.tag.bind(reader);
  let count = 0;
  reader.tag = () => {
    if (++count > maxFields) throw new Error(`it has more than ${maxFields} fields`);
    return readTag();
  };
  return reader;
}

export function codec<Message extends object>(type: Generated<Message>, maxFields = Infinity): Codec<Plain<Message>> {
  return {
    encode(value) {
      const bytes = type.encode(type.fromObject(value)).finish();
      return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    },
    decode(bytes) {
      const value = type.toObject(type.decode(readerOf(bytes, maxFields)), { longs: BigInt, defaults: true });
      dropNulls(value);
      return value as Plain<Message>;
    },
  };
}

/** protobufjs gives an absent message as null. */
function dropNulls(value: object): void {
  const fields = value as Record<string, unknown>;
  for (const name in fields) {
    const field = fields[name];
    if (field === null) delete fields[name];
    else if (typeof field === 'object' && !(field instanceof Uint8Array)) dropNulls(field);
  }
}
