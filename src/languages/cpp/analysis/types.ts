import { firstOf } from "../../../model/collections";
import { memoize, memoizeRecursive } from "../../../model/memo";
import type { SyntaxNode } from "../../tree/node";
import type { CppProject } from "../project";
import {
  CLASSES,
  type Declaration,
  declarationNamedBy,
  declarationsBy,
  declaratorChain,
  hasSpecifier,
  initialValueOf,
  signatureOf,
} from "../syntax/declarations";
import {
  argumentsOf,
  calleeName,
  insideParentheses,
  lastName,
  NAMES,
  namespaceOf,
  operatorOf,
  pathOf,
  templateArgumentsOf,
} from "../syntax/names";
import type { CppClass } from "./classes";

export type Layer = "pointer" | "array" | "unique" | "shared" | "weak" | "atomic" | "optional";

/** As much of a type as can be told without a compiler. */
export interface CppType {
  /** The innermost type's last name, with aliases followed: `Logger`, `int`, `vector`. */
  readonly name: string;
  /** Its class, where that is the workspace's own. */
  readonly type: CppClass | undefined;
  /** What the name is declared as, where that is known. */
  readonly declared?: Declaration;
  /** What is wrapped around it, outermost first: `std::atomic<Logger*>` has `atomic` and `pointer`. */
  readonly layers: readonly Layer[];
  readonly isReference: boolean;
  /** Of the innermost type. */
  readonly isConst: boolean;
}

const WRAPPERS: ReadonlyMap<string, Layer> = new Map([
  ["unique_ptr", "unique"],
  ["auto_ptr", "unique"],
  ["scoped_ptr", "unique"],
  ["QScopedPointer", "unique"],
  ["make_unique", "unique"],
  ["shared_ptr", "shared"],
  ["QSharedPointer", "shared"],
  ["make_shared", "shared"],
  ["weak_ptr", "weak"],
  ["atomic", "atomic"],
  ["optional", "optional"],
]);

const plain = (name: string, type?: CppClass): CppType => ({
  name,
  type,
  layers: [],
  isReference: false,
  isConst: false,
});
const wrapped = (inner: CppType | undefined, layer: Layer): CppType | undefined =>
  inner && { ...inner, layers: [layer, ...inner.layers], isReference: false };
const unwrapped = (outer: CppType | undefined): CppType | undefined =>
  outer && outer.layers.length > 0 ? { ...outer, layers: outer.layers.slice(1) } : undefined;

export class Types {
  constructor(private readonly project: CppProject) {}

  /** The class that a type's name, or a whole type like `a::Name<T>`, means. Aliases are followed. */
  classNamedBy(node: SyntaxNode): CppClass | undefined {
    const type = this.written(node);
    return type?.layers.length === 0 ? type.type : undefined;
  }

  /** Every token in the workspace that names the class, directly or through an alias, its own declarations apart. */
  readonly mentionsOf = memoize((type: CppClass): SyntaxNode[] => {
    const mentions: SyntaxNode[] = [];
    const spellings = new Set([type.name]);
    for (const spelling of spellings) {
      for (const token of this.project.tokensNamed(spelling)) {
        const declared = declarationNamedBy(token);
        if (!token.is(...NAMES) || (declared && declared.kind !== "using") || token.parent?.is("destructor_name"))
          continue;
        if (this.classNamedBy(token) !== type) continue;
        mentions.push(token);
        const alias = token.enclosing("alias_declaration", "type_definition");
        for (const each of alias ? declarationsBy(alias) : [])
          if (this.classNamedBy(each.name) === type) spellings.add(each.name.text);
      }
    }
    return mentions;
  });

  /** A variable's type, a function's return type, or what an alias stands for. */
  readonly ofDeclaration: (declaration: Declaration) => CppType | undefined = memoizeRecursive<
    Declaration,
    CppType | undefined
  >(undefined, (declaration) => {
    const { node, declarator, kind } = declaration;
    const trailing =
      kind === "function" ? signatureOf(declaration)?.child("trailing_return_type")?.parts[0] : undefined;
    const written = trailing ?? node.field("type");
    if (written && !written.is("placeholder_type_specifier"))
      return this.decorated(this.written(written), node, declarator);
    const value = kind === "variable" ? initialValueOf(declaration) : undefined;
    const deduced = value && this.ofExpression(value);
    return (
      deduced && {
        ...deduced,
        isReference: declaratorChain(declarator).some((each) => each.is("reference_declarator")),
      }
    );
  });

  /** The type of a parameter, which need not have a name. */
  ofParameter(parameter: SyntaxNode): CppType | undefined {
    const written = parameter.field("type");
    return written && this.decorated(this.written(written), parameter, parameter.field("declarator"));
  }

  /** What `.` or `->` after the expression looks into. */
  objectOf(expression: SyntaxNode, arrow: boolean): CppType | undefined {
    const type = this.ofExpression(expression);
    const object = arrow ? unwrapped(type?.layers[0] === "atomic" ? unwrapped(type) : type) : type;
    return object?.layers.length === 0 ? object : undefined;
  }

  readonly ofExpression: (expression: SyntaxNode) => CppType | undefined = memoizeRecursive<
    SyntaxNode,
    CppType | undefined
  >(undefined, (outer) => {
    const node = insideParentheses(outer);
    const of = (role: string): CppType | undefined => firstOf(node.fields(role), this.ofExpression);
    const written = (): CppType | undefined => firstOf(node.fields("type"), this.written);
    switch (node.type) {
      case "this": {
        const type = this.project.classes.around(node);
        return type && wrapped(plain(type.name, type), "pointer");
      }
      case "number_literal":
        return plain(
          /^-?0x/i.test(node.text) || !/[.e]/i.test(node.text) ? "int" : /f$/i.test(node.text) ? "float" : "double",
        );
      case "string_literal":
      case "raw_string_literal":
      case "concatenated_string":
        return wrapped({ ...plain("char"), isConst: true }, "pointer");
      case "char_literal":
        return plain("char");
      case "true":
      case "false":
        return plain("bool");
      case "null":
        return plain("nullptr_t");
      case "lambda_expression":
        return plain("function");
      case "new_expression":
        return wrapped(written(), "pointer");
      case "cast_expression":
      case "compound_literal_expression":
        return written();
      case "pointer_expression":
        return operatorOf(node) === "&" ? wrapped(of("argument"), "pointer") : unwrapped(of("argument"));
      case "subscript_expression":
        return unwrapped(of("argument"));
      case "unary_expression":
      case "update_expression":
        return operatorOf(node) === "!" ? plain("bool") : of("argument");
      case "conditional_expression":
        return of("consequence") ?? of("alternative");
      case "assignment_expression":
        return of("left");
      case "binary_expression": {
        if (/^([<>=!]=|[<>]|&&|\|\|)$/.test(operatorOf(node) ?? "")) return plain("bool");
        const sides = [of("left"), of("right")];
        return (
          sides.find((side) => /^(string|double)$/.test(side?.name ?? "")) ??
          (sides[1] && !sides[0]?.type ? sides[0] : undefined)
        );
      }
      case "call_expression":
        return this.ofCall(node);
    }
    const name = lastName(node);
    const [found] = name ? this.project.names.resolve(name) : [];
    if (found?.kind === "constant")
      return { ...plain(found.node.field("name")?.text ?? "int"), declared: declarationsBy(found.node)[0] };
    return found?.kind === "variable" ? this.ofDeclaration(found) : undefined;
  });

  /** The type that a type's node, or a `type_descriptor`, spells. */
  readonly written: (node: SyntaxNode) => CppType | undefined = memoizeRecursive<SyntaxNode, CppType | undefined>(
    undefined,
    (node) => {
      if (node.is("type_descriptor"))
        return this.decorated(firstOf(node.fields("type"), this.written), node, node.field("declarator"));
      if (node.is("primitive_type", "sized_type_specifier")) return plain(node.text);
      const defined = node.is(...CLASSES) ? this.project.classes.of(node) : undefined;
      if (defined) return plain(defined.name, defined);
      const name = lastName(node);
      if (!name) return undefined;
      const layer = WRAPPERS.get(name.text);
      const [argument] = templateArgumentsOf(name);
      if (layer && argument) return wrapped(this.written(argument), layer);
      const found = this.project.names.resolve(name);
      const [declared] = found;
      if (declared?.kind === "alias") return this.ofDeclaration(declared);
      const type =
        firstOf(found, (each) => this.project.classes.of(each.node)) ??
        (declared?.kind === "class" ? this.definitionOf(declared) : undefined);
      return { ...plain(name.text, type), declared };
    },
  );

  /** The class that a forward declaration announces. */
  private definitionOf(forward: Declaration): CppClass | undefined {
    const { names, classes } = this.project;
    const candidates = names
      .filesDefiningClass(forward.name.text)
      .flatMap((file) => names.declaredIn(file).get(forward.name.text) ?? []);
    const same = candidates.filter(
      (each) => names.scopeOf(each) === names.scopeOf(forward) && namespaceOf(each.node) === namespaceOf(forward.node),
    );
    return firstOf(same, ({ node }) => classes.of(node));
  }

  private decorated(
    base: CppType | undefined,
    holder: SyntaxNode,
    declarator: SyntaxNode | undefined,
  ): CppType | undefined {
    let type = base && {
      ...base,
      isConst: base.isConst || (base.layers.length === 0 && hasSpecifier(holder, "const")),
    };
    for (const each of declaratorChain(declarator)) {
      if (each.type.endsWith("pointer_declarator")) type = wrapped(type, "pointer");
      else if (each.type.endsWith("array_declarator")) type = wrapped(type, "array");
      else if (each.type.endsWith("reference_declarator")) type = type && { ...type, isReference: true };
    }
    return type;
  }

  private ofCall(call: SyntaxNode): CppType | undefined {
    const name = calleeName(call);
    if (!name)
      return firstOf(
        call.fields("function").filter((each) => each.is("primitive_type")),
        this.written,
      );
    const [typeArgument] = templateArgumentsOf(name);
    if (typeArgument && /^(static|dynamic|const|reinterpret)_cast$/.test(name.text)) return this.written(typeArgument);
    if (typeArgument && WRAPPERS.has(name.text)) return this.written(name);
    const { object, qualifiers } = pathOf(name);
    if (!object && /^(move|ref|cref)$/.test(name.text)) return firstOf(argumentsOf(call), this.ofExpression);
    if (!object && /^(to_)?string$/.test(name.text)) return plain("string");
    const holder = object && operatorOf(object.parent) === "." ? this.ofExpression(object) : undefined;
    if (holder && holder.layers.length > 0) {
      if (name.text === "load" || name.text === "value") return unwrapped(holder);
      return /^(get|lock|release)$/.test(name.text)
        ? wrapped(unwrapped(holder), name.text === "lock" ? "shared" : "pointer")
        : undefined;
    }
    const [found] = this.project.names.resolve(name);
    if (!found && object && name.text === "c_str") return wrapped({ ...plain("char"), isConst: true }, "pointer");
    if (!found && object && /^(size|length)$/.test(name.text)) return plain("size_t");
    if (found?.kind === "class" || found?.kind === "alias") return this.written(name);
    const returned = found?.kind === "function" ? this.ofDeclaration(found) : undefined;
    if (returned?.declared?.kind !== "type-parameter") return returned;
    // `Base<T>::get()` and `Derived::get()` give the class that the base was made for.
    const qualifier = qualifiers.at(-1);
    const source = typeArgument ?? templateArgumentsOf(lastName(qualifier))[0] ?? qualifier;
    const type = source && this.classNamedBy(source);
    return type && { ...returned, name: type.name, type, declared: undefined };
  }
}
