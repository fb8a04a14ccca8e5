import { problemOf, type Rule } from "../rule";

export const exposedInstance: Rule = (scope) =>
  scope.each((inspection, singleton) => {
    const { name } = singleton;
    const slot = inspection.exposedSlot();
    if (!slot) return [];
    const message = `Anyone can assign ${slot.name}, and so replace the ${name} for everybody.`;
    const needed = `This needs ${slot.name} to stay open. Go through an accessor here first, or in a test through reset hooks.`;
    const obstacles = slot.outsiders.map((at) => ({ code: "slot-used-elsewhere", message: needed, at }));
    return problemOf(scope, singleton, [{ ...slot, message, obstacles }]);
  });
