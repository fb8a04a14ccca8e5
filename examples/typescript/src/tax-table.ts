export class TaxTable {
  private readonly rate = 0.2;

  withTax(cents: number): number {
    return Math.round(cents * (1 + this.rate));
  }
}
