import type { Callers } from "../../../model/injection";
import type { InjectOptions } from "../../../model/request";
import type { Reason, Span } from "../../../model/text";
import type { SyntaxNode } from "../../tree/node";
import {
  annotationName,
  type ClassType,
  constructorsOf,
  hasModifier,
  isPrimary,
  type Member,
  type Mention,
} from "../code/declarations";
import { callTaking, isInNameof, nameIn } from "../code/syntax";
import type { ClassProject } from "../project";
import type { ClassSingleton } from "../recognition/singleton";
import { argumentIndexOf, type ClassCall, callAt, foreignMentions, isPublished, reflectiveMentions } from "./calls";
import { clashesOf } from "./clashes";
import { isExtensionCall, LIBRARY_METHOD, unresolvedMentions } from "./unresolved-calls";

const KEEP_SIGNATURE = "Injecting with a default (--default) keeps the present signature beside the new one.";
const HARMLESS_ANNOTATION =
  /^(Suppress\w+|Deprecated|Obsolete|SafeVarargs|VisibleForTesting|No[tn][nN]ull\w*|Nullable|CanBeNull|MaybeNull|Contract|Pure|Check\w+|CanIgnoreReturnValue|SneakyThrows|MethodImpl|Conditional|Debugger\w+|TargetApi|Requires\w+|\w+Thread|ExcludeFromCodeCoverage|SupportedOSPlatform)$/;

function reason(code: string, { file, start, end }: Span, message: string): Reason {
  return { code, message, at: { file, start, end } };
}

/** Finds what must pass the new argument, and what stands in the way. */
export class CallerFinder {
  constructor(
    private readonly project: ClassProject,
    private readonly singleton: ClassSingleton,
    private readonly options: InjectOptions,
  ) {}

  ofClass(type: ClassType): Callers<ClassCall> {
    const { project, singleton, options } = this;
    const { sites, unclear } = project.constructionsOf(type);
    const calls = sites.map((site) => callAt(project, site));
    const constructors = constructorsOf(type);
    const outside = project.outsideConstructionsOf(type);
    const built = (kinds: RegExp, wayForward: string): Reason[] =>
      outside
        .filter(({ kind }) => kinds.test(kind))
        .map(({ why, at }) => reason("constructed-elsewhere", at, `${type.name} ${why}. ${wayForward}`));
    const moveOut = `move the code that needs ${singleton.name} into a class or static method of its own, and inject there.`;
    const ofCallers = [
      ...built(/^(?!serialised)/, `It cannot take a new constructor parameter. ${KEEP_SIGNATURE} Or ${moveOut}`),
      ...unclear,
      ...this.foreign(type.name, type.name, new RegExp(`\\b${type.name}\\s*[({]`)),
      ...calls.flatMap((call) => this.obstacleAt(call, type.name) ?? []),
    ];
    const obstacles = [
      ...this.misfitOf(type),
      ...built(/^serialised/, `It cannot keep one in a field; ${moveOut}`),
      ...(options.asDefault ? clashesOf(project, singleton, constructors, constructors, options) : ofCallers),
    ];
    const exported = type.visibility !== "private" && !constructors.some(({ visibility }) => visibility === "private");
    const isChosenAsOnlyOne =
      constructors.length > 0 &&
      constructors.every(({ parameters, annotations }) => parameters.length > 0 && annotations.length === 0);
    const advice = `It will have another constructor to choose from. Mark the present one as the one to call, or register ${singleton.name} with it.`;
    const cautions = options.asDefault && isChosenAsOnlyOne ? built(/^(framework|reflection)/, advice).slice(0, 1) : [];
    return { calls, obstacles, cautions, defaultWouldDo: false, exported };
  }

  ofMethod(method: Member): Callers<ClassCall> {
    const { project, singleton, options } = this;
    const { values, types } = project;
    const { name, owner } = method;
    const site = ({ node, argumentList }: Mention, kind: ClassCall["kind"], targets: readonly Member[]): ClassCall =>
      callAt(project, { kind: argumentList ? kind : "reference", node, argumentList, targets, from: undefined });
    const unresolved = unresolvedMentions(project, method);
    const isExtension = method.parameters[0]?.mode === "this";
    const isSure = (mention: Mention): boolean => isExtension && isExtensionCall(project, method, mention);
    const calls = [
      ...values
        .mentionsOf(method)
        .filter(({ node }) => !isInNameof(node))
        .map((mention) => site(mention, "call", values.meaningOf(mention.node).members)),
      ...unresolved.filter(isSure).map((mention) => site(mention, "extension", [method])),
    ];
    const unsure = [
      ...calls.filter(({ targets }) => targets.length > 1),
      ...unresolved.filter((mention) => !isSure(mention) && (isExtension || !LIBRARY_METHOD.test(name))),
    ];
    const ofCallers = [
      ...this.fixedBy(method),
      ...project.unclearMentions(name),
      ...this.foreign(name, isExtension ? name : owner.name, new RegExp(`\\b${name}\\b`)),
      ...unsure.map(({ node }) =>
        reason(
          "indirect-call",
          node,
          `This may or may not mean ${owner.name}.${name}, as the types here cannot be told. Put its operands into typed variables, or rename the method. ${KEEP_SIGNATURE}`,
        ),
      ),
      ...calls.flatMap((call) => (call.targets.length > 1 ? [] : (this.obstacleAt(call, name) ?? []))),
    ];
    const family = [...types.lineageOf(owner), ...types.descendantsOf(owner)];
    const overloads = family.flatMap(({ members }) =>
      members.filter((each) => each.kind === "method" && each.name === name),
    );
    const obstacles = [
      ...(options.asDefault ? [] : ofCallers),
      ...calls.flatMap((call) => (call.wrapped ? (this.inferenceAt(call.node, name) ?? []) : [])),
      ...clashesOf(project, singleton, [method], overloads, options),
    ];
    return { calls, obstacles, cautions: [], defaultWouldDo: false, exported: isPublished(method) };
  }

  private misfitOf(type: ClassType): Reason[] {
    const { name, kind, at, declarations } = type;
    const generated = type.annotations.find((each) =>
      /ArgsConstructor$|^(Data|Value|Builder|SuperBuilder)$/.test(annotationName(each)),
    );
    if (generated)
      return [
        reason(
          "no-constructor",
          generated,
          `The constructors of ${name} are generated from ${generated.text}. Write them out first.`,
        ),
      ];
    const isPartial =
      hasModifier(type, "partial") && declarations.length === 1 && /\.(a?xaml|razor)\.cs$/.test(at.file);
    if (isPartial && !this.options.asDefault)
      return [
        reason(
          "constructed-elsewhere",
          at,
          `${name} belongs to a markup file, so a framework constructs it. ${KEEP_SIGNATURE}`,
        ),
      ];
    const why: Partial<Record<ClassType["kind"], string>> = {
      interface: "is an interface, which has no constructor",
      struct: "is a struct, which can be made without running a constructor",
      record: "is a record, whose parameters and fields are its value",
    };
    const isFixedEnum = kind === "enum" && this.options.asDefault;
    const cause = isFixedEnum ? "is an enum, which nothing else can construct" : why[kind];
    const message = `${name} ${cause}. Move the code that needs ${this.singleton.name} into a static method, and inject there.`;
    return cause ? [reason("no-constructor", at, message)] : [];
  }

  private fixedBy(method: Member): Reason[] {
    const { name, owner } = method;
    const marks = [
      ...method.annotations.filter((each) => !HARMLESS_ANNOTATION.test(annotationName(each))),
      ...method.modifiers.filter(({ text }) => /^(partial|virtual|abstract)$/.test(text)),
      ...reflectiveMentions(this.project, method),
      ...this.project.types
        .lineageOf(owner)
        .filter((each) => each !== owner && each.kind === "interface" && each.language === "csharp")
        .flatMap(({ members }) =>
          members.filter((each) => each.name === name && each.isStatic).map(({ nameNode }) => nameNode),
        ),
    ];
    return marks.map((mark) =>
      reason(
        "fixed-signature",
        mark,
        `Other code finds or declares ${name} through this, and expects its present parameters. ${KEEP_SIGNATURE}`,
      ),
    );
  }

  private foreign(name: string, beside: string, pattern: RegExp): Reason[] {
    return foreignMentions(this.project, beside, pattern).map((at) =>
      reason(
        "unreadable-reference",
        at,
        `${name} is mentioned in another language's file, which cannot be edited. ${KEEP_SIGNATURE}`,
      ),
    );
  }

  private obstacleAt(call: ClassCall, name: string): Reason | undefined {
    const { node, targets, wrapped, kind } = call;
    if (!wrapped) {
      const places = new Set(targets.map((each) => argumentIndexOf({ kind, targets: [each] })));
      const message = `It cannot be told which constructor of ${name} this runs, and they would take the instance at different places. Put the arguments into typed variables first.`;
      const isBaseElsewhere = call.from && isPrimary(call.from) && !call.from.node.parent?.child("base_list");
      if (isBaseElsewhere)
        return reason(
          "no-constructor",
          node,
          `This class names its base ${name} in another part than its primary constructor. Put them together first.`,
        );
      return places.size > 1 ? reason("indirect-construction", node, message) : undefined;
    }
    const isRemoved = node
      .ancestry()
      .slice(1, 5)
      .some((each) => each.field("operator")?.text === "-=");
    const isUnsubscribed = /^(remove|unsubscribe|unregister)\w*/i.test(nameIn(callTaking(node))?.text ?? "");
    if (this.project.dialect.id === "csharp" && (isRemoved || isUnsubscribed))
      return reason(
        "identity-matters",
        node,
        `${name} is unsubscribed here, which would not find a lambda that wraps it. ${KEEP_SIGNATURE}`,
      );
    const isPlain = targets.every(({ parameters }) =>
      parameters.every(({ isVariadic, mode }) => !isVariadic && (!mode || mode === "this")),
    );
    return targets.length > 1 || !isPlain || node.parent?.child("&")
      ? reason(
          "indirect-call",
          node,
          `${name} is used as a value here, and the parameters that it gets cannot be told. Write a lambda in its place first. ${KEEP_SIGNATURE}`,
        )
      : undefined;
  }

  /** Places where the compiler takes types from the one method of that name, which neither a lambda nor overloads give it. */
  private inferenceAt(reference: SyntaxNode, name: string): Reason | undefined {
    const call = callTaking(reference);
    const isInferred =
      (call?.role === "object" && /^comparing/.test(nameIn(call)?.text ?? "")) ||
      (reference.parent?.is("variable_declarator") && reference.parent.parent?.field("type")?.text === "var");
    const message = `The compiler infers types from ${name} here. Write a lambda with typed parameters in its place first.`;
    return isInferred ? reason("indirect-call", reference, message) : undefined;
  }
}
