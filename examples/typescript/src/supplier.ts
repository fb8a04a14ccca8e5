import { Stock } from "./stock";

export class Supplier {
  private static instance: Supplier | undefined;

  private constructor() {}

  static getInstance(): Supplier {
    return (Supplier.instance ??= new Supplier());
  }

  deliver(product: string): void {
    Stock.getInstance().add(product, 10);
  }
}
