import type { AddressAnswer, ControllerMessage, Listing } from '../../proto/messages.js';
import type { Session } from '../fleet/sessions.js';

const MAX_OPEN = 64;
const MAX_LISTINGS = 1000;
const MAX_WORD = 255;

/** The questions that one agent has yet to answer. An older agent answers none, so the oldest are forgotten. */
export class OpenQuestions {
  private readonly waiting = new Map<string, (listings: readonly Listing[]) => void>();

  constructor(private readonly send: (message: ControllerMessage) => void) {}

  readonly ask: Session['ask'] = (addressQuestion, onAnswer) => {
    this.waiting.set(addressQuestion.id, onAnswer);
    if (this.waiting.size > MAX_OPEN) this.waiting.delete(this.waiting.keys().next().value!);
    this.send({ addressQuestion });
  };

  settle({ id, listings }: AddressAnswer): void {
    this.waiting.get(id)?.(listings.slice(0, MAX_LISTINGS).map(trimmed));
    this.waiting.delete(id);
  }
}

function trimmed({ slot, label, kind, source, listed, reasons, blocks, permits }: Listing): Listing {
  const word = (text: string): string => text.slice(0, MAX_WORD);
  const words = { slot: word(slot), label: word(label), kind: word(kind), source: word(source), listed: word(listed) };
  return { ...words, reasons: reasons.slice(0, 8).map(word), blocks, permits };
}
