import { firstOf, isDefined } from "../../../model/collections";
import { memoizeRecursive } from "../../../model/memo";
import { SyntaxNode } from "../../tree/node";
import type { PyProject } from "../project";
import { withoutTypeArguments } from "./classes";
import { allParametersOf, methodKind, selfOf } from "./parameters";
import { bindingsOf, callableOfParameter } from "./scopes";
import {
  argumentsOf,
  bare,
  CLASS,
  calledName,
  classOfMethod,
  definitionNamedBy,
  lastName,
  ownNodes,
  stringValue,
  valueGivenTo,
} from "./syntax";

/** Which class an expression is, or is an instance of, where the code plainly says so. */
export class Values {
  constructor(private readonly project: PyProject) {}

  /** For the `self` of an instance method. */
  classOfSelf(node: SyntaxNode | undefined): SyntaxNode | undefined {
    return this.classOfFirstParameter(node, "instance");
  }

  /** For `cls`, `type(self)` and `self.__class__`, which may also be a subclass. */
  runTimeClass(node: SyntaxNode): SyntaxNode | undefined {
    if (calledName(node) === "type") return this.classOfSelf(argumentsOf(node)[0]);
    if (lastName(node) === "__class__") return this.classOfSelf(node.field("object"));
    return this.classOfFirstParameter(node, "class");
  }

  classNamedBy(node: SyntaxNode | undefined): SyntaxNode | undefined {
    return node && (this.runTimeClass(node) ?? this.project.names.classOf(withoutTypeArguments(node)));
  }

  readonly classOf = memoizeRecursive(undefined, (expression: SyntaxNode | undefined): SyntaxNode | undefined => {
    const node = expression && bare(expression);
    if (node?.is("await")) return this.classOf(node.parts[0]);
    if (node?.is("call")) return this.resultOf(node);
    if (!node?.is("identifier", "attribute")) return undefined;
    const self = this.classOfSelf(node);
    if (self) return self;
    const declaration = this.project.names.declarationOf(node);
    const targets = declaration ? [...bindingsOf(declaration)] : [];
    const object = node.field("object");
    const owner = this.classNamedBy(object) ?? this.classOf(object);
    const { classes } = this.project;
    const stores = owner ? classes.ownLineage(owner).flatMap(classes.storesIn) : [];
    return this.heldBy([...targets, ...stores.filter((store) => lastName(store) === lastName(node))]);
  });

  /** The class of `C`, `"C"`, `Optional[C]` or `C | None`. */
  classInAnnotation(annotation: SyntaxNode | undefined): SyntaxNode | undefined {
    if (!annotation) return undefined;
    const text = stringValue(bare(annotation)) ?? annotation.text;
    const path = text
      .replace(/^(?:\w+\.)?(?:Optional|ClassVar|Final)\[(.*)\]$/, "$1")
      .replace(/["'\s]|\|\s*None|None\s*\|/g, "");
    if (!/^\w+(\.\w+)*$/.test(path)) return undefined;
    const { names } = this.project;
    const [first = "", ...rest] = path.split(".");
    const meaning = rest.reduce((owner, name) => names.inside(owner, name), names.lookup(annotation, first));
    return meaning instanceof SyntaxNode ? definitionNamedBy(meaning, CLASS) : undefined;
  }

  private classOfFirstParameter(node: SyntaxNode | undefined, kind: "instance" | "class"): SyntaxNode | undefined {
    const [binding] = node?.is("identifier") ? bindingsOf(node) : [];
    const method = binding && callableOfParameter(binding);
    return method && selfOf(method) === binding && methodKind(method) === kind ? classOfMethod(method) : undefined;
  }

  private resultOf(call: SyntaxNode): SyntaxNode | undefined {
    const callee = call.field("function");
    if (calledName(call) === "__new__") return this.classNamedBy(argumentsOf(call)[0]);
    const callable = this.project.names.functionOf(callee);
    if (!callable) return this.classNamedBy(callee);
    const returned = ownNodes(callable, "return_statement").map(({ parts }) => parts[0]);
    const type = this.classInAnnotation(callable.field("return_type")) ?? this.commonClass(returned);
    // An inherited class method builds the class that it is called on.
    const receiver = methodKind(callable) === "class" ? this.classNamedBy(callee?.field("object")) : undefined;
    return receiver && type === classOfMethod(callable) ? receiver : type;
  }

  private heldBy(targets: readonly SyntaxNode[]): SyntaxNode | undefined {
    const declared = firstOf(targets, (target) => {
      const callable = callableOfParameter(target);
      const parameter = callable && allParametersOf(callable).find(({ name }) => name === target);
      return this.classInAnnotation(parameter ? parameter.annotation : target.parent?.field("type"));
    });
    const entered = (target: SyntaxNode): SyntaxNode | undefined =>
      target.parent?.parent?.parent?.is("with_item") ? target.parent.parent.parts[0] : undefined;
    return declared ?? this.commonClass(targets.map((target) => valueGivenTo(target) ?? entered(target)));
  }

  private commonClass(values: readonly (SyntaxNode | undefined)[]): SyntaxNode | undefined {
    const types = values.filter((value) => !value?.is("none")).map((value) => this.classOf(value));
    return types.every(isDefined) && new Set(types).size === 1 ? types[0] : undefined;
  }
}
