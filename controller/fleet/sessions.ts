import { Injectable } from '@nestjs/common';
import type { AddressQuestion, Listing } from '../../proto/messages.js';

/** An agent's open stream, as the rest of the controller sees it. */
export interface Session {
  readonly id: string;
  /** Looks in the database for a new bundle, a revocation or a newer stream. */
  refresh(): void;
  /** Sends what is the same for all agents, where this one lacks it. */
  share(): void;
  reload(): void;
  /** The answer may never come. */
  ask(question: AddressQuestion, onAnswer: (listings: readonly Listing[]) => void): void;
  supersede(): void;
}

/** The agents that are connected to this process, one for each firewall. */
@Injectable()
export class Sessions {
  private readonly byFirewall = new Map<string, Session>();

  get all(): Session[] {
    return [...this.byFirewall.values()];
  }

  /** The newest stream wins: the one before it is usually dead, and we have not noticed yet. */
  add(firewall: string, session: Session): void {
    const earlier = this.byFirewall.get(firewall);
    this.byFirewall.set(firewall, session);
    earlier?.supersede();
  }

  remove(firewall: string, session: Session): void {
    if (this.byFirewall.get(firewall) === session) this.byFirewall.delete(firewall);
  }

  of(firewall: string): Session | undefined {
    return this.byFirewall.get(firewall);
  }
}
