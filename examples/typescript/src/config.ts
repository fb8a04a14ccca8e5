export class Config {
  private static current: Config | undefined;

  readonly shopName = "Corner Shop";
  readonly centsPerKilo = 120;

  private constructor() {}

  static get instance(): Config {
    return (Config.current ??= new Config());
  }
}
