import * as ts from "typescript/ast";
import { startsLine } from "../../../../model/layout";
import { Unspellable } from "../../../../model/unspellable";
import { constructorOf, extendsClauseOf } from "../../syntax/classes";
import {
  accessOn,
  callTaking,
  descendants,
  fileOf,
  isAccess,
  isClass,
  isFromJsDoc,
  isThis,
  isWithin,
  lastName,
  nameOf,
  spanOf,
} from "../../syntax/nodes";
import { lookup, mentionsOf, tokensNamed } from "../../syntax/scopes";
import { heldBy, namedDeclarationOf } from "../../syntax/values";
import { type ComponentReceiver, parametersOf, type TsCall } from "../receivers";
import { chooseName, mentionsName, type Received, type ReceiverPlan, type RenderContext } from "./needs";
import { ThisAccess } from "./this-access";

export function receiveInComponent(
  context: RenderContext,
  receiver: ComponentReceiver,
  { needs, like }: ReceiverPlan,
  calls: readonly TsCall[],
): Received {
  const { edits, spelling, options, project } = context;
  const { node } = receiver;
  const style = edits.styleAt(node);
  const fn = isClass(node) ? constructorOf(node) : node;
  const [props] = fn ? parametersOf(fn) : [];
  const annotations = propsTypesOf(receiver, props);
  const definitions = annotations.map((each) => project.names.resolve(each) ?? each);
  const fallback = options.asDefault ? spelling.fetch(like, node) : undefined;
  const isProp = (name: string): boolean =>
    [...definitions, ...calls.map((call) => (call.form === "element" ? call.node.attributes : call.node))].some(
      (scope) =>
        tokensNamed(scope, name).some(
          ({ parent }) =>
            ts.isJsxAttribute(parent) || ts.isPropertySignatureDeclaration(parent) || ts.isPropertyAssignment(parent),
        ),
    ) || new RegExp(`props\\.${name}\\b`).test(node.getText());
  const name = chooseName(context, [node], needs, (each) => isProp(each) || mentionsName(fallback ?? "", each));
  const access = new ThisAccess(edits, `props.${name}`, name);
  const pattern = !isClass(node) && props && ts.isObjectBindingPattern(props.name) ? props.name : undefined;
  const isDestructured = !isClass(node) && (!props || pattern !== undefined);
  const braces = (inner: string): string => `{${style.braceSpace}${inner}${style.braceSpace}}`;

  const read = (reader: ts.Node): string => {
    if (isDestructured) return name;
    const viaParameter =
      fn && isWithin(reader, fn) && props !== undefined && lookup(nameOf(props) ?? "", reader) === props;
    if (!viaParameter && !isClass(node))
      throw new Unspellable(
        "hidden-name",
        spanOf(reader),
        `The props of ${receiver.name} are hidden here by another variable. Rename that first.`,
      );
    const text = viaParameter ? `${nameOf(props)}.${name}` : access.read(reader, node as ts.ClassDeclaration);
    return fallback ? `(${text} ?? ${fallback})` : text;
  };
  const declare = (): void => {
    const member = (): string => `${name}${options.asDefault ? "?" : ""}: ${spelling.type(like, node)}`;
    const binding = fallback ? `${name} = ${fallback}` : name;
    const isTypedOutside = style.typed && addPropType(context, receiver, annotations, member, braces);
    if (pattern)
      edits.insertItem(
        pattern,
        pattern.elements,
        pattern.elements.filter((each) => !each.dotDotDotToken).length,
        binding,
      );
    else if (isDestructured && fn)
      edits.insertItem(
        fn,
        fn.parameters,
        0,
        braces(binding) + (style.typed && !isTypedOutside ? `: ${braces(member())}` : ""),
      );
    if (!options.asDefault) keepDerivedProps(context, receiver, name);
    const forwarded = isDestructured ? undefined : forwardingOf(receiver, props);
    if (!forwarded) return;
    const message = `${receiver.name} passes all of its props on here, and that will include ${name}. Take it out if the receiver minds.`;
    context.cautions.push({ code: "prop-forwarded", message, at: spanOf(forwarded) });
  };
  return { name, read, declare };
}

/** `ComponentProps<typeof Card>` goes on meaning the props that it did, or every wrapper would demand the new one. */
function keepDerivedProps({ project, edits }: RenderContext, { node }: ComponentReceiver, name: string): void {
  for (const { parent } of project.references.to(node).types) {
    const derived = parent.parent;
    if (!/^(\w+\.)?ComponentProps\w*</.test(derived.getText())) continue;
    const { quote } = edits.styleAt(derived);
    edits.insert(fileOf(derived), derived.getStart(), "Omit<");
    edits.insertFirstAt(fileOf(derived), derived.end, `, ${quote}${name}${quote}>`);
  }
}

/** What carries type arguments for the props, and at which position: `FC<P>`, `forwardRef<R, P>`, `Component<P>`. */
function genericsOf({ node }: ComponentReceiver): {
  holder: ts.TypeReferenceNode | ts.CallExpression | ts.ExpressionWithTypeArguments;
  position: number;
}[] {
  if (isClass(node)) return [extendsClauseOf(node) ?? []].flat().map((holder) => ({ holder, position: 0 }));
  const declared = (namedDeclarationOf(node) as ts.VariableDeclaration).type;
  const wrapper = callTaking(node);
  return [
    ...(namedDeclarationOf(node) !== node && declared && ts.isTypeReferenceNode(declared)
      ? [{ holder: declared, position: /ForwardRefRender/.test(declared.getText()) ? 1 : 0 }]
      : []),
    ...(wrapper && ts.isCallExpression(wrapper) && wrapper.typeArguments
      ? [{ holder: wrapper, position: lastName(wrapper.expression) === "forwardRef" ? 1 : 0 }]
      : []),
  ];
}

function propsTypesOf(receiver: ComponentReceiver, props: ts.ParameterDeclaration | undefined): ts.Node[] {
  const given = genericsOf(receiver).flatMap(({ holder, position }) => holder.typeArguments?.[position] ?? []);
  return [...given, ...(props?.type && !isFromJsDoc(props.type) ? [props.type] : [])];
}

/** Whether the type of the props is given somewhere, so that a new parameter needs no annotation. */
function addPropType(
  { edits, project }: RenderContext,
  receiver: ComponentReceiver,
  annotations: readonly ts.Node[],
  member: () => string,
  braces: (inner: string) => string,
): boolean {
  const file = fileOf(receiver.node);
  const generics = genericsOf(receiver);
  for (const { holder, position } of generics) {
    if (!holder.typeArguments) edits.insert(file, holder.end, `<${braces(member())}>`);
    else if (holder.typeArguments.length === position)
      edits.insertItem(holder, holder.typeArguments, position, braces(member()));
  }
  const whole = namedDeclarationOf(receiver.node);
  const bodyOf = (annotation: ts.Node): ts.InterfaceDeclaration | ts.TypeLiteralNode | undefined => {
    if (ts.isTypeLiteralNode(annotation)) return annotation;
    const definition = project.names.resolve(annotation);
    if (
      !definition ||
      fileOf(definition) !== file ||
      !project.references.to(definition).types.every((each) => isWithin(each, whole))
    )
      return undefined;
    if (ts.isInterfaceDeclaration(definition)) return definition;
    return ts.isTypeAliasDeclaration(definition) && ts.isTypeLiteralNode(definition.type) ? definition.type : undefined;
  };
  for (const target of new Set(annotations.map((annotation) => bodyOf(annotation) ?? annotation))) {
    if (ts.isInterfaceDeclaration(target) || ts.isTypeLiteralNode(target)) addMember(edits, target, member(), braces);
    else if (ts.isUnionTypeNode(target)) edits.replaceNode(target, `(${target.getText()}) & ${braces(member())}`);
    else edits.insert(file, target.end, ` & ${braces(member())}`);
  }
  return generics.length > 0;
}

function addMember(
  edits: RenderContext["edits"],
  type: ts.InterfaceDeclaration | ts.TypeLiteralNode,
  member: string,
  braces: (inner: string) => string,
): void {
  const { text, fileName } = type.getSourceFile();
  const last = type.members.at(-1);
  const separator = last && /[;,]$/.exec(last.getText())?.[0];
  if (!last) edits.replace({ file: fileName, start: type.members.pos - 1, end: type.end }, braces(member));
  else if (startsLine(text, last.getStart())) edits.insertAfter(last, member + (separator ?? ""));
  else edits.insert(fileName, last.end, separator ? ` ${member}${separator}` : `; ${member}`);
}

/** Where the whole props object, or all the rest of it, is spread into something else. */
function forwardingOf({ node }: ComponentReceiver, props: ts.ParameterDeclaration | undefined): ts.Node | undefined {
  const onThis = descendants(node, isAccess).filter((each) => isThis(each.expression) && lastName(each) === "props");
  return [...onThis, ...(props ? mentionsOf(props) : [])].find((each) => {
    const { parent } = each;
    if (accessOn(each)) return false;
    const pattern =
      ts.isVariableDeclaration(parent) && heldBy(parent) === each && ts.isObjectBindingPattern(parent.name)
        ? parent.name
        : undefined;
    return pattern
      ? pattern.elements.some((element) => element.dotDotDotToken)
      : ts.isJsxSpreadAttribute(parent) || ts.isSpreadAssignment(parent);
  });
}
