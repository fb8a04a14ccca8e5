import type { SyntaxNode } from "../../tree/node";
import { type Ancestor, isOwn } from "../code/classes";
import { selfOf } from "../code/parameters";
import { bindingsIn, bindingsOf } from "../code/scopes";
import {
  attributeOn,
  bodyOf,
  calledName,
  decoratorsOf,
  lastName,
  methodNamed,
  nameOf,
  ownNodes,
  reason,
  statementOf,
  stringValue,
  withoutCall,
} from "../code/syntax";
import type { PyProject } from "../project";
import { isCalledClass } from "../recognition/singleton";
import { callWith, type Found, plainCall, startFinding } from "./calls";
import { reinitialisations } from "./reinitialisations";

/** Their instances are made by `__new__` or by a library, from fields or values alone. */
const BUILT_FROM_DATA =
  /^(str|bytes|int|float|tuple|frozenset|type|abc\.ABCMeta|enum\..*|typing\.(NamedTuple|TypedDict)|(collections\.)?namedtuple.*|(pydantic\w*|sqlalchemy|sqlmodel|peewee|mongoengine|msgspec)\..*|django\.db\..*|.*\.Model)$/;
const FRAMEWORK = /^(django|rest_framework|flask\w*|scrapy|celery|tornado|starlette|unittest)\.|RequestHandler$/;
const PLAIN_DECORATOR = /^(dataclasses\.dataclass|functools\.total_ordering|typing\.final)$/;
const TRY_DEFAULT = "A default value (--default) leaves its constructions as they are.";

export function callersOfClass(project: PyProject, type: SyntaxNode): Found {
  const { classes } = project;
  const found = startFinding(project, type);
  const { text: name } = nameOf(type);
  const parameters = classes.parametersOf(type) ?? [];
  /** Whether the first `__init__` along these classes is the one that gains the parameter. */
  const leadsHere = (lineage: readonly Ancestor[]): boolean => {
    const isDataclassHeir = (each: Ancestor): boolean =>
      isOwn(each) && classes.hasGeneratedInit(each) && classes.hasGeneratedInit(type);
    return lineage.find((each) => each === type || (classes.definesInit(each) && !isDataclassHeir(each))) === type;
  };
  const heirs = [type, ...classes.descendantsOf(type)];
  const built = heirs.filter((each) => leadsHere(classes.lineage(each)));
  for (const each of built) {
    const { constructions, escapes } = project.mentionsOfClass(each);
    found.calls.push(...constructions.map((call) => callWith(project, call, parameters)));
    addClassObstacles(project, each, escapes, found);
    if (each === type) continue;
    const { unreachable, cautions } = startFinding(project, each);
    found.unreachable.push(...unreachable);
    found.cautions.push(...cautions);
    const skipped = classes.lineage(each).find((other) => classes.definesInit(other));
    if (!classes.definesInit(type) && skipped !== classes.initialiserOf(type))
      found.fixed.push(
        reason(
          "constructed-elsewhere",
          nameOf(each),
          `${name} is mixed in here, and an __init__ of its own would hide the other base's. Inject into the method instead (--into parameter --default).`,
        ),
      );
  }
  for (const heir of heirs.filter((each) => !built.includes(each))) addSubclass(project, type, heir, leadsHere, found);
  for (const holder of classes.family(type)) {
    for (const call of project.mentionsOfClass(holder).runTimeConstructions) {
      const targets = [holder, ...classes.descendantsOf(holder)];
      if (targets.every((each) => built.includes(each))) found.calls.push(callWith(project, call, parameters));
      else if (targets.some((each) => built.includes(each)))
        found.unreachable.push(
          reason(
            "constructed-elsewhere",
            call,
            `This builds ${name} or another class, depending on the caller. ${TRY_DEFAULT}`,
          ),
        );
    }
  }
  for (const { call, target, isBound } of reinitialisations(project)) {
    const targets = isBound ? [target, ...classes.descendantsOf(target)] : [target];
    if (targets.every((each) => built.includes(each)))
      found.calls.push(callWith(project, call, parameters, isBound ? 0 : 1));
    else if (targets.some((each) => built.includes(each)))
      found.unreachable.push(
        reason("constructed-elsewhere", call, `This runs ${name}'s __init__ or a subclass's. ${TRY_DEFAULT}`),
      );
  }
  const [, other] = [
    ...bindingsOf(nameOf(type)).slice(0, 1),
    ...bindingsOf(nameOf(type)).slice(1),
    ...(bindingsIn(type).get("__init__") ?? []).slice(1),
  ];
  if (other)
    found.fixed.push(
      reason(
        "uneven-signatures",
        other,
        `${name} or its __init__ is defined more than once. Merge the definitions first.`,
      ),
    );
  return found;
}

function addClassObstacles(project: PyProject, type: SyntaxNode, escapes: readonly SyntaxNode[], found: Found): void {
  const { classes, names } = project;
  const at = nameOf(type);
  const bases = classes.outsideBases(type);
  const data = bases.find((base) => BUILT_FROM_DATA.test(base));
  const singleton = project.singletons().find((each) => each.type?.node === type && isCalledClass(each));
  const allocator = classes.method(type, "__new__");
  if (data)
    found.fixed.push(
      reason(
        "constructed-elsewhere",
        at,
        `${data} decides how ${at.text} is constructed. Inject into the method instead (--into parameter --default).`,
      ),
    );
  if (singleton)
    found.unreachable.push(
      reason("accessor", at, `Calling ${at.text} is how its own instance is fetched. ${TRY_DEFAULT}`),
    );
  else if (allocator)
    found.dictated.push(
      reason(
        "fixed-signature",
        nameOf(allocator),
        `__new__ gets the same arguments as ${at.text}'s __init__. ${TRY_DEFAULT}`,
      ),
    );
  for (const decorator of decoratorsOf(type)) {
    if (decorator === singleton?.marker || PLAIN_DECORATOR.test(names.outsideName(withoutCall(decorator)) ?? ""))
      continue;
    const writesInit = /^attrs?\./.test(names.outsideName(withoutCall(decorator)) ?? "");
    const advice = writesInit ? "Inject into the method instead (--into parameter --default)." : TRY_DEFAULT;
    found[writesInit ? "fixed" : "dictated"].push(
      reason("decorated-class", decorator, `This decorator may construct ${at.text} itself. ${advice}`),
    );
  }
  const { constructions } = project.mentionsOfClass(type);
  const isNeverBuilt =
    constructions.every(({ file }) => project.isTest(file) && !project.isTest(type.file)) &&
    classes.descendantsOf(type).length === 0;
  const framework = bases.find((base) => FRAMEWORK.test(base)) ?? (isNeverBuilt ? bases[0] : undefined);
  if (framework && (isNeverBuilt || escapes.length > 0))
    found.dictated.push(
      reason(
        "constructed-elsewhere",
        escapes[0] ?? at,
        `The code behind ${framework} constructs ${at.text}, and would not pass the instance. ${TRY_DEFAULT}`,
      ),
    );
  const message = `${at.text} is handed on here, so code that cannot be found may construct it. ${TRY_DEFAULT}`;
  const patterns = classes.hasGeneratedInit(type)
    ? names.referencesTo(at).filter((each) => each.enclosing("class_pattern"))
    : [];
  found.unreachable.push(
    ...[...escapes, ...patterns, ...pluginNames(project, at)].map((each) =>
      reason("constructed-elsewhere", each, message),
    ),
  );
}

/** Plug-in loaders import a module by a string and construct the class of the same name. */
function pluginNames(project: PyProject, name: SyntaxNode): SyntaxNode[] {
  if (!name.file.endsWith(`/${name.text}.py`)) return [];
  const strings = project.tokensNamed(name.text).filter((token) => stringValue(token.parent) === name.text);
  return strings.filter((each) => !each.enclosing("type") && !statementOf(each).text.startsWith("__all__")).slice(0, 1);
}

function addSubclass(
  project: PyProject,
  type: SyntaxNode,
  heir: SyntaxNode,
  leadsHere: (lineage: readonly Ancestor[]) => boolean,
  found: Found,
): void {
  const { classes, names } = project;
  const lineage = classes.lineage(heir);
  const isHeir = (each: Ancestor | undefined): boolean =>
    isOwn(each) && each !== type && classes.lineage(each).includes(type);
  const init = methodNamed(heir, "__init__");
  const message = `${nameOf(heir).text} is a ${nameOf(type).text}, but is set up by code that does not lead to its __init__. Inject into the method instead (--into parameter --default).`;
  if (!init) {
    const owner = classes.initialiserOf(heir);
    if (owner === heir || !isHeir(owner)) found.fixed.push(reason("constructed-elsewhere", nameOf(heir), message));
    return;
  }
  const chained = ownNodes(init, "call")
    .filter((call) => calledName(call) === "__init__")
    .map((call) => {
      const object = call.field("function")?.field("object");
      const named = names.classOf(object);
      const isSuper = calledName(object) === "super";
      return { call, isSuper, path: isSuper ? lineage.slice(1) : named ? classes.lineage(named) : [] };
    });
  const direct = chained.filter(({ path }) => leadsHere(path));
  for (const { call, isSuper } of direct) {
    const earlyIn = reachesMembersBefore(project, init, call) ? init : undefined;
    found.calls.push({
      ...callWith(project, call, classes.parametersOf(type) ?? [], isSuper ? 0 : 1),
      follows: true,
      earlyIn,
    });
  }
  const targets = chained.map(({ path }) => path.find((each) => classes.definesInit(each)));
  if (direct.length > 0 || targets.some(isHeir)) return;
  const passesOn = (target: Ancestor | undefined): boolean =>
    isOwn(target) &&
    /\bsuper\(/.test(methodNamed(target, "__init__")?.text ?? "") &&
    lineage.indexOf(target) < lineage.indexOf(type);
  if (targets.some(passesOn)) found.fixed.push(reason("constructed-elsewhere", nameOf(heir), message));
  const isFirstInit = classes.initialiserOf(type) === undefined && leadsHere(lineage.slice(1));
  found.calls.push(plainCall(bodyOf(init), isFirstInit ? "add-super" : "set-field"));
}

/** Whether a method or property can run on `self` before this point of `__init__`, or the point may not be reached. */
export function reachesMembersBefore({ classes, values }: PyProject, init: SyntaxNode, point: SyntaxNode): boolean {
  const self = selfOf(init)?.text;
  const statement = statementOf(point);
  const isEarlier = (node: SyntaxNode): boolean => node.text === self && node.start < statement.end;
  return (
    statement.parent !== bodyOf(init) ||
    ownNodes(init, "return_statement").some(({ start }) => start < point.start) ||
    bodyOf(init)
      .descendants("identifier")
      .filter(isEarlier)
      .some((mention) => {
        const [attribute, type] = [attributeOn(mention), values.classOfSelf(mention)];
        if (!attribute) return !/^(super|__init__)$/.test(calledName(mention.parent?.parent) ?? "");
        return type !== undefined && classes.family(type).some((each) => methodNamed(each, lastName(attribute)));
      })
  );
}
