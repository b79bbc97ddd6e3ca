// What the controller needs of a firewall that has no agent, whatever kind it is.
import type { AddressList } from '../../compiler/address-list/index.js';
import type { Alert, Artifact, ControllerPath } from '../../proto/messages.js';

export type Slot = Artifact['slots'][number];
export type Problem = Omit<Alert, 'sinceMs'>;

/** One attempt to put a bundle, with certain contents of its run-time sets, on a device. */
export interface Release {
  readonly id: string;
  readonly serial: number;
  readonly revision: number;
  /** A digest of the sets' contents. */
  readonly sets: string;
}

export interface Sight {
  readonly hostname: string;
  /** This connection, as the device's rules see it. */
  readonly path?: ControllerPath;
  /** The last release that was confirmed. */
  readonly running?: Release;
  /** One that the device's timer will undo. Until it is loaded whole, it cannot be confirmed. */
  readonly trial?: Release & { readonly isLoaded: boolean };
  /** The last that was undone, unless one was confirmed since. */
  readonly refused?: Release & { readonly reason: 'apply-failed' | 'rolled-back'; readonly detail: string };
  /** Someone had changed the running release's rules, and they were put back. */
  readonly wasRepaired: boolean;
  readonly problems: readonly Problem[];
}

/** A slot's addresses as their source gives them. */
export interface Listed {
  readonly addresses: AddressList;
  /** Changes when the source does. */
  readonly version?: string;
  readonly badLines?: number;
}

export interface Delivery {
  readonly release: Release;
  readonly artifact: Artifact;
  /** By slot: what its set is to hold, and what its source gave. */
  readonly contents: ReadonlyMap<string, AddressList>;
  readonly listed: ReadonlyMap<string, Listed>;
}

/** These rules cannot go on this device. Any other error says only that the device could not be asked. */
export class Unfit extends Error {}

/** A device, over one connection. */
export interface Device {
  /** Throws unless this login is enough to manage it. Changes nothing. */
  probe(): Promise<void>;
  /** Also finishes whatever was cut short. */
  look(): Promise<Sight>;
  /** Throws {@link Unfit} if it could never take this artifact. */
  accept(artifact: Artifact): void;
  /** Throws {@link Unfit} if the source cannot be read. */
  read(slot: Slot, last: Listed | undefined): Promise<Listed>;
  /** What a slot's source gave when the running release was made. */
  recall(slot: Slot): Promise<Listed | undefined>;
  /** Uploads, checks, starts the timer and activates. Returns whether it saw the release loaded whole. */
  try(delivery: Delivery): Promise<boolean>;
  /** Stops the timer, and keeps the release for the next boot. */
  confirm(release: Release): Promise<void>;
}
