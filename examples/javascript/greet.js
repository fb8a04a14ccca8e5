const { Settings } = require("./settings");

function greet(name) {
  return `${Settings.getInstance().greeting}, ${name}!`;
}

module.exports = { greet };
