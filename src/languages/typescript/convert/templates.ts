/** The code of each style. */
import { block, type FileStyle } from "../edit/file-style";
import type { Signature } from "./signature";

/** How the instance is built: statements before, the expression that is stored, statements after. */
export interface Recipe {
  readonly before: readonly string[];
  readonly creation: string;
  readonly after: readonly string[];
}

export interface Blueprint extends Recipe {
  readonly file: FileStyle;
  /** The class's name. */
  readonly self: string;
  /** Both empty, or like `<T extends Key>` and `<T>`. */
  readonly typeParameters: string;
  readonly typeArguments: string;
  readonly accessorName: string;
  readonly signature: Signature;
  /** The slot as its declaration names it, as an expression, and its value while it is empty. */
  readonly slotName: string;
  readonly slot: string;
  readonly empty: string;
  /** The compiler knows `??=`. */
  readonly coalesces: boolean;
  /** For the async style: the method that builds an instance and awaits its `init`, if the class has no factory. */
  readonly builder?: { readonly name: string; readonly local: string; readonly initCall: string };
}

export interface Members {
  readonly slot: string | undefined;
  readonly methods: readonly string[];
}

export const CREATOR = "createInstance";
export const DESTROYER = "destroyInstance";

export function membersFor(style: string, plan: Blueprint): Members {
  switch (style) {
    case "getter":
      return { slot: emptySlot(plan), methods: [method(plan, `get ${plan.accessorName}`, onDemand(plan))] };
    case "global":
      return { slot: undefined, methods: [method(plan, plan.accessorName, onDemand(plan), plan.signature)] };
    case "eager":
      return eager(plan);
    case "async":
      return asynchronous(plan);
    case "explicit":
      return explicit(plan);
    default:
      return { slot: emptySlot(plan), methods: [method(plan, plan.accessorName, onDemand(plan), plan.signature)] };
  }
}

/** The module style's declaration, without `export`. */
export function instanceDeclaration({ file, accessorName, before, creation, after }: Blueprint): string {
  const built =
    before.length === 0
      ? creation
      : `(${block({ ...file, braceOnOwnLine: false }, "() =>", [...before, `return ${creation}${file.semicolon}`])})()`;
  return [`const ${accessorName} = ${built}${file.semicolon}`, ...after].join("\n");
}

export function staticKeyword(file: FileStyle, name = ""): string {
  if (!file.typed || name.startsWith("#")) return "static";
  return name ? "private static" : file.explicitPublic ? "public static" : "static";
}

function onDemand(plan: Blueprint): string[] {
  const { file, slot, before, creation, after } = plan;
  const isOneLine = plan.coalesces && before.length + after.length === 0;
  return [
    isOneLine ? `${slot} ??= ${creation}${file.semicolon}` : block(file, `if (!${slot})`, filling(plan)),
    handOut(plan),
  ];
}

function filling({ file, slot, before, creation, after }: Blueprint): string[] {
  return [...before, `${slot} = ${creation}${file.semicolon}`, ...after];
}

function handOut({ file, slot, self, typeArguments }: Blueprint): string {
  return `return ${slot}${typeArguments ? ` as ${self}${typeArguments}` : ""}${file.semicolon}`;
}

/** A static member cannot name the class's type parameters, so a generic class's slot is `unknown`. */
function emptySlot({ file, self, slotName, typeArguments }: Blueprint, type = self): string {
  const annotation = typeArguments ? ": unknown" : `: ${type} | undefined`;
  return `${staticKeyword(file, slotName)} ${slotName}${file.typed ? annotation : ""}${file.semicolon}`;
}

function method(
  plan: Blueprint,
  name: string,
  body: readonly string[],
  signature?: Signature,
  result = plan.self + plan.typeArguments,
  keyword = staticKeyword(plan.file),
): string {
  const { file } = plan;
  const typeParameters = result === "void" ? "" : plan.typeParameters;
  const header = (parameters: string): string =>
    `${keyword} ${name}${typeParameters}(${parameters})${file.typed ? `: ${result}` : ""}`;
  const overloads = signature?.overloads.map((parameters) => header(parameters) + file.semicolon) ?? [];
  const parameters = signature?.parameters ?? [];
  const fitsLine = header(parameters.join(", ")).length <= 100 && !parameters.some((each) => each.includes("\n"));
  const onOwnLines = `\n${parameters.map((each) => file.indent + each.replaceAll("\n", `\n${file.indent}`)).join(",\n")}\n`;
  return [
    ...overloads,
    block(file, header(fitsLine || parameters.length < 2 ? parameters.join(", ") : onOwnLines), body),
  ].join("\n");
}

function eager(plan: Blueprint): Members {
  const { file, self, slotName, typeArguments, before, creation, after } = plan;
  const keyword = staticKeyword(file, slotName);
  const annotation = file.typed ? `: ${typeArguments ? "unknown" : self}` : "";
  const slot =
    before.length + after.length === 0
      ? `${keyword}${file.typed ? " readonly" : ""} ${slotName}${annotation} = ${creation}${file.semicolon}`
      : `${keyword} ${slotName}${annotation}${file.semicolon}\n${block(file, "static", filling(plan))}`;
  return { slot, methods: [method(plan, plan.accessorName, [handOut(plan)])] };
}

function asynchronous(plan: Blueprint): Members {
  const { file, self, slot, signature, builder } = plan;
  const end = file.semicolon;
  const promise = `Promise<${self}>`;
  const forget = block({ ...file, braceOnOwnLine: false }, `(error${file.typed ? ": unknown" : ""}) =>`, [
    `${slot} = undefined${end}`,
    `throw error${end}`,
  ]);
  const started = builder ? `${self}.${builder.name}(${signature.arguments.join(", ")})` : plan.creation;
  const accessor = method(
    plan,
    plan.accessorName,
    onDemand({ ...plan, creation: `${started}.catch(${forget})` }),
    signature,
    promise,
  );
  if (!builder) return { slot: emptySlot(plan, promise), methods: [accessor] };
  const { name, local, initCall } = builder;
  const steps = [
    `const ${local} = ${plan.creation}${end}`,
    `await ${local}.${initCall}${end}`,
    `return ${local}${end}`,
  ];
  return {
    slot: emptySlot(plan, promise),
    methods: [accessor, method(plan, name, steps, signature, promise, `${staticKeyword(file, name)} async`)],
  };
}

function explicit(plan: Blueprint): Members {
  const { file, self, slot } = plan;
  const failure = (condition: string, message: string): string =>
    block(file, `if (${condition})`, [`throw new Error(${file.quote}${message}${file.quote})${file.semicolon}`]);
  const methods = [
    method(plan, plan.accessorName, [
      failure(`!${slot}`, `${self} has not been created; call ${CREATOR}() first`),
      handOut(plan),
    ]),
    method(
      plan,
      CREATOR,
      [failure(slot, `${self} has been created already`), ...filling(plan), handOut(plan)],
      plan.signature,
    ),
    method(plan, DESTROYER, [`${slot} = ${plan.empty}${file.semicolon}`], undefined, "void"),
  ];
  return { slot: emptySlot(plan), methods };
}
