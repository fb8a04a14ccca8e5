import { Logger } from "./logger";
import { Supplier } from "./supplier";

export class Stock {
  private static instance: Stock | undefined;
  private readonly counts = new Map<string, number>();

  private constructor() {}

  static getInstance(): Stock {
    return (Stock.instance ??= new Stock());
  }

  add(product: string, amount: number): void {
    this.counts.set(product, (this.counts.get(product) ?? 0) + amount);
  }

  take(product: string): void {
    if (!this.counts.get(product)) Supplier.getInstance().deliver(product);
    this.add(product, -1);
    Logger.getInstance().info(`Took one ${product}`);
  }
}
