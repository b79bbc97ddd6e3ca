/** Hands out names, each once. */
export class UniqueNames {
  private readonly copies = new Map<string, number>();

  take(wanted: string): string {
    const copies = (this.copies.get(wanted) ?? 0) + 1;
    this.copies.set(wanted, copies);
    return copies === 1 ? wanted : this.take(`${wanted} (${copies})`);
  }
}
