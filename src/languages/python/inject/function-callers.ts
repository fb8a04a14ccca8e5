import type { Reason } from "../../../model/text";
import type { SyntaxNode } from "../../tree/node";
import { isSpecial } from "../code/naming";
import { allParametersOf, fits, methodKind, parametersOf } from "../code/parameters";
import { bindingsIn, bindingsOf, homeOf } from "../code/scopes";
import {
  attributeOn,
  bodyOf,
  CLASS,
  calledName,
  callOf,
  callTaking,
  classOfMethod,
  decoratorsOf,
  FUNCTION,
  isTarget,
  lastName,
  nameOf,
  ownNodes,
  reason,
  withoutCall,
} from "../code/syntax";
import type { PyProject } from "../project";
import { callWith, type Found, plainCall, startFinding } from "./calls";

const TRANSPARENT = /^(staticmethod|classmethod|contextlib\.(async)?contextmanager|typing\.(final|no_type_check))$/;
const BY_IDENTITY = /remove|discard|unregister|unsubscribe|disconnect|detach|cancel|^(off|index|id|signature)$/i;
const PICKLING = /\b(multiprocessing|ProcessPoolExecutor|pickle|joblib)\b/;
const TRY_DEFAULT = "A default value (--default) leaves its callers as they are.";

export function callersOfFunction(project: PyProject, callable: SyntaxNode): Found {
  const { names } = project;
  const name = nameOf(callable);
  const parameters = parametersOf(callable);
  const found = startFinding(project, callable);
  const [, other] = bindingsOf(name);
  if (other)
    found.fixed.push(
      reason(
        "uneven-signatures",
        other,
        `${name.text} is defined more than once, and the definitions would differ. Merge them first.`,
      ),
    );
  if (isSpecial(name.text))
    found.fixed.push(
      reason(
        "fixed-signature",
        name,
        `Python calls ${name.text} itself, so its parameters are fixed. Move the use into another method.`,
      ),
    );
  for (const decorator of decoratorsOf(callable).filter((each) => !passesArgumentsOn(project, each))) {
    const message = `This decorator may call ${name.text} itself or depend on its parameters. ${TRY_DEFAULT}`;
    found.dictated.push(reason("decorated", decorator, message));
  }
  const type = classOfMethod(callable);
  if (type) addMethodObstacles(project, callable, type, found);

  for (const reference of names.referencesTo(name)) {
    if (
      isTarget(reference) ||
      (attributeOn(reference) && /^__(name|doc|qualname|module)__$/.test(lastName(reference.parent)))
    )
      continue;
    const call = callOf(reference);
    const isUnbound =
      methodKind(callable) === "instance" && (reference.is("identifier") || names.classOf(reference.field("object")));
    const objection = call ? undefined : objectionToWrapping(project, reference, callable, !!isUnbound);
    if (objection) found.unreachable.push(objection);
    else
      found.calls.push(call ? callWith(project, call, parameters, isUnbound ? 1 : 0) : plainCall(reference, "value"));
  }
  return found;
}

/** A decorator that only wraps the function in one with `*args, **kwargs`, and keeps it nowhere. */
function passesArgumentsOn({ names }: PyProject, decorator: SyntaxNode): boolean {
  if (TRANSPARENT.test(names.outsideName(decorator) ?? "")) return true;
  const factory = names.functionOf(withoutCall(decorator));
  const own = factory && (decorator.is("call") ? ownNodes(factory, FUNCTION)[0] : factory);
  const [wrapper] = own ? ownNodes(own, FUNCTION) : [];
  if (
    !own ||
    !wrapper ||
    allParametersOf(wrapper)
      .map(({ kind }) => kind)
      .join() !== "rest,keywords"
  )
    return false;
  const isForwarded = (mention: SyntaxNode): boolean => mention.parent?.is("list_splat", "dictionary_splat") ?? false;
  const given = allParametersOf(wrapper).map(({ name }) => name.text);
  const mentions = bodyOf(wrapper)
    .descendants("identifier")
    .filter(({ text }) => given.includes(text));
  return (
    mentions.every(isForwarded) &&
    ownNodes(own, "assignment", "call").every((each) => /wraps|update_wrapper|__\w+__/.test(each.text))
  );
}

function addMethodObstacles(project: PyProject, method: SyntaxNode, type: SyntaxNode, found: Found): void {
  const { classes, names } = project;
  const name = nameOf(method);
  const twin = classes
    .family(type)
    .flatMap((each) => (each === type ? [] : (bindingsIn(each).get(name.text) ?? [])))[0];
  if (twin)
    found.dictated.push(
      reason(
        "fixed-signature",
        twin,
        `${name.text} overrides this or is overridden by it, and both must take the same arguments. ${TRY_DEFAULT}`,
      ),
    );
  const [base] = classes.outsideBases(type);
  if (base && !name.text.startsWith("_") && names.referencesTo(name).length === 0)
    found.dictated.push(reason("fixed-signature", name, `${base} may be what calls ${name.text}. ${TRY_DEFAULT}`));
  const { constructions, escapes, runTimeConstructions } = project.mentionsOfClass(type);
  const travels =
    constructions.length + escapes.length + runTimeConstructions.length + classes.descendantsOf(type).length > 0;
  for (const token of travels ? project.tokensNamed(name.text) : []) {
    const attribute = token.role === "attribute" ? token.parent : undefined;
    const call = callOf(attribute);
    const object = attribute?.field("object");
    if (!call || !object || names.resolve(attribute) || object.is("string") || !fits(call, parametersOf(method)))
      continue;
    if (project.values.classOf(object) ?? project.values.classNamedBy(object)) continue;
    found.unreachable.push(
      reason(
        "indirect-call",
        token,
        `This may call ${nameOf(type).text}.${name.text}, but the object's class is not known. ${TRY_DEFAULT}`,
      ),
    );
  }
}

function objectionToWrapping(
  project: PyProject,
  value: SyntaxNode,
  callable: SyntaxNode,
  isUnbound: boolean,
): Reason | undefined {
  const name = nameOf(callable).text;
  const taker = callTaking(value);
  const receiver = project.names.functionOf(taker?.field("function"));
  if (value.parent?.is("comparison_operator") || value.role === "key" || BY_IDENTITY.test(calledName(taker) ?? ""))
    return reason(
      "identity-matters",
      value,
      `This needs ${name} itself, and a wrapper would be another object. ${TRY_DEFAULT}`,
    );
  const isLookedAt = attributeOn(value) || receiver?.text.includes(".__name__") || PICKLING.test(value.root.text);
  const isInClassBody = value.is("identifier") && homeOf(nameOf(callable)).is(CLASS);
  const cannotWrap =
    isLookedAt || isInClassBody || isUnbound || value.parent?.is("decorator") || callable.child("async");
  return cannotWrap
    ? reason("escapes", value, `${name} is handed on here in a way that a lambda cannot stand in for. ${TRY_DEFAULT}`)
    : undefined;
}
