import { type FunctionReceiver, newParameterIndex } from "../receivers";
import { chooseName, mentionsName, type Received, type ReceiverPlan, type RenderContext } from "./needs";
import { addParameter } from "./parameters";

export function receiveInFunction(
  context: RenderContext,
  receiver: FunctionReceiver,
  { needs, like }: ReceiverPlan,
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
      for (const signature of signatures) {
        const minds = context.project.configs.of(signature.getSourceFile().fileName).options.noUnusedParameters;
        addParameter(context, signature, index, minds && isUnused(signature) ? `_${name}` : name, like);
      }
    },
  };
}
