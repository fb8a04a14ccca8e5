import { Config } from "./config";

export function shippingCost(kilos: number): number {
  return kilos * Config.instance.centsPerKilo;
}
