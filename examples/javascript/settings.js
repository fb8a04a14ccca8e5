class Settings {
  static #instance;

  greeting = "Hello";

  static getInstance() {
    return (Settings.#instance ??= new Settings());
  }
}

module.exports = { Settings };
