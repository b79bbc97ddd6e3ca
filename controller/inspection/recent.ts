/** Keeps the values that were used last, up to a total weight. */
export class Recent<Value> {
  private readonly values = new Map<string | number, Value>();
  private weight = 0;

  constructor(
    private readonly limit: number,
    private readonly weigh: (value: Value) => number = () => 1,
  ) {}

  get(key: string | number): Value | undefined {
    const value = this.values.get(key);
    return value === undefined ? undefined : this.set(key, value);
  }

  set(key: string | number, value: Value): Value {
    this.delete(key);
    this.values.set(key, value);
    this.weight += this.weigh(value);
    for (const oldest of this.values.keys()) {
      if (this.weight <= this.limit) break;
      this.delete(oldest);
    }
    return value;
  }

  private delete(key: string | number): void {
    const value = this.values.get(key);
    if (value !== undefined) this.weight -= this.weigh(value);
    this.values.delete(key);
  }
}
