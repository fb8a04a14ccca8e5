import type { Basket } from "./basket";
import { Logger } from "./logger";
import { Stock } from "./stock";

export class OrderService {
  constructor(private readonly customer: string) {}

  place(basket: Basket): void {
    Logger.getInstance().info(`Order from ${this.customer}`);
    for (const product of basket.products) {
      Stock.getInstance().take(product);
    }
  }
}
