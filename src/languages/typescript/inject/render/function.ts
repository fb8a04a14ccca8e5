import type { FunctionNode } from "../../syntax/nodes";
import { type FunctionReceiver, newParameterIndex, parametersOf } from "../receivers";
import { chooseName, mentionsName, type Received, type ReceiverPlan, type RenderContext } from "./needs";
import { addParameter, insertParameter } from "./parameters";

export function receiveInFunction(
  context: RenderContext,
  receiver: FunctionReceiver,
  { needs, like }: ReceiverPlan,
  standIns: Iterable<FunctionNode>,
): Received & { index: number } {
  const { options, spelling, edits } = context;
  const signatures = receiver.signatures();
  const index = newParameterIndex(signatures, options.asDefault === true);
  const fallback = options.asDefault ? spelling.fetch(like, receiver.node) : "";
  const type = edits.styleAt(receiver.node).typed ? spelling.type(like, receiver.node) : "";
  const name = chooseName(
    context,
    signatures,
    needs,
    (each) => mentionsName(fallback, each) || type.includes(`typeof ${each}`),
  );
  const isUnused = (signature: (typeof signatures)[number]): boolean =>
    "body" in signature &&
    signature.body !== undefined &&
    !needs.some(
      ({ node }) =>
        node.getSourceFile() === signature.getSourceFile() && node.pos >= signature.pos && node.end <= signature.end,
    );
  return {
    name,
    index,
    read: () => name,
    declare: () => {
      for (const fn of options.asDefault ? [] : standIns) {
        const shifts = parametersOf(fn)
          .slice(index)
          .some((each) => !each.dotDotDotToken);
        if (shifts)
          insertParameter(
            edits,
            fn,
            index,
            `_${name}${parametersOf(fn)[index]?.type && edits.styleAt(fn).typed ? ": unknown" : ""}`,
          );
      }
      for (const signature of signatures) {
        const minds = context.project.configs.of(signature.getSourceFile().fileName).options.noUnusedParameters;
        addParameter(context, signature, index, minds && isUnused(signature) ? `_${name}` : name, like);
      }
    },
  };
}
