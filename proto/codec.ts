import type { IConversionOptions, Long, Writer } from 'protobufjs';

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
  decode(bytes: Uint8Array): NoInfer<Message>;
}

export function codec<Message extends object>(type: Generated<Message>): Codec<Plain<Message>> {
  return {
    encode(value) {
      const bytes = type.encode(type.fromObject(value)).finish();
      return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    },
    decode(bytes) {
      const value = type.toObject(type.decode(bytes), { longs: BigInt, defaults: true });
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
