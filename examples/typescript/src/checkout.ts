import type { Basket } from "./basket";
import { Money } from "./money";
import { shippingCost } from "./shipping";
import { TaxTable } from "./tax-table";

export function total(basket: Basket): Money {
  const goods = new TaxTable().withTax(basket.products.length * 450);
  return new Money(goods + shippingCost(basket.products.length));
}

export function receipt(basket: Basket): string {
  return `${basket.products.join(", ")}: ${total(basket)}`;
}
