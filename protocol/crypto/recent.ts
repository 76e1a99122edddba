/** Holds the values that were last asked for. */
export class Recent<Value> {
  private readonly values = new Map<string, Value>()

  constructor(private readonly most: number) {}

  get(key: string): Value | undefined {
    return this.values.get(key)
  }

  set(key: string, value: Value): void {
    this.values.delete(key)
    this.values.set(key, value)
    if (this.values.size > this.most) this.values.delete(this.values.keys().next().value!)
  }

  remember(key: string, make: () => Value): Value {
    const value = this.get(key) ?? make()
    this.set(key, value)
    return value
  }
}
