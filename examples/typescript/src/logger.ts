import { Config } from "./config";

export class Logger {
  private static instance: Logger | undefined;

  private constructor() {}

  static getInstance(): Logger {
    return (Logger.instance ??= new Logger());
  }

  info(message: string): void {
    console.log(`[${Config.instance.shopName}] ${message}`);
  }
}
