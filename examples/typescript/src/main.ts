import { Basket } from "./basket";
import { receipt } from "./checkout";
import { Money } from "./money";
import { OrderService } from "./order-service";

const today = new Basket();
const later = new Basket();
today.add("tea");
later.add("honey");

new OrderService("guest").place(today);
console.log(receipt(today));
console.log(`Voucher for ${later.products[0]}: ${new Money(100)}`);
