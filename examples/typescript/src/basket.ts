export class Basket {
  readonly products: string[] = [];

  add(product: string): void {
    this.products.push(product);
  }
}
