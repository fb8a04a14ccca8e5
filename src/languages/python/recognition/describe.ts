import { isDefined } from "../../../model/collections";
import type { Moment } from "../../../model/styles";
import type { SyntaxNode } from "../../tree/node";
import { CLASS, calledName, FUNCTION, functionAround, nameOf, runsAtLoad } from "../code/syntax";
import type { PyProject } from "../project";
import type { Anatomy } from "./anatomy";
import { constructorGuardsOf } from "./constructor";
import { type Access, type Form, type PySingleton, pyType } from "./singleton";

/** What one form's recogniser knows. The rest of a singleton follows from it. */
export interface Finding extends Access {
  readonly style: Form;
  readonly anatomy?: Anatomy;
  readonly creation?: SyntaxNode;
  readonly marker?: SyntaxNode;
  /** The instance's class, where the form says it and the creation need not. */
  readonly type?: SyntaxNode;
}

/** Values that are kept for their content or as tools, and are nobody's collaborator. */
const PLAIN_VALUE = /^(threading|collections|pathlib|decimal|fractions|datetime|typing|asyncio|re|weakref)\./;

export function describe(project: PyProject, finding: Finding): PySingleton | undefined {
  const { root, member, isCalled, style, anatomy, creation, marker } = finding;
  const type = finding.type ?? project.values.classOf(creation) ?? declaredResult(project, finding);
  const name = type ? nameOf(type).text : outsideClassOf(project, creation);
  if (!name) return undefined;
  const accessor = anatomy?.accessor ?? (style === "cached" && creation ? functionAround(creation) : undefined);
  const isOwn = accessor !== undefined && (root.parent?.holds(accessor) ?? false);
  const filler = anatomy?.filler && nameOf(anatomy.filler).text !== "__init__" ? anatomy.filler : undefined;
  const slot =
    anatomy?.slot ??
    (style === "attribute" && member ? { name: member, isAttribute: true, isKeyed: false, node: root } : undefined);
  return {
    name,
    language: "python",
    style,
    at: (type?.file === root.file ? nameOf(type) : root).span,
    accessorName: member ?? root.text,
    type: type && pyType(type),
    accessors: isOwn ? [accessor] : root.parent?.is(CLASS, FUNCTION) ? [] : [root],
    machinery: [accessor, filler].filter(isDefined),
    root,
    member,
    isCalled,
    builds: momentOf(finding),
    anatomy,
    creation,
    marker,
    constructorGuards: constructorGuardsOf(project, type, slot),
  };
}

function momentOf({ style, anatomy, creation }: Finding): Moment {
  if (anatomy ? anatomy.building.length > 0 : style === "cached" || style === "decorator") return "on-demand";
  return creation && runsAtLoad(creation) ? "at-load" : "when-told";
}

function declaredResult({ values }: PyProject, { anatomy }: Finding): SyntaxNode | undefined {
  return values.classInAnnotation(anatomy?.accessor.field("return_type"));
}

function outsideClassOf({ names }: PyProject, creation: SyntaxNode | undefined): string | undefined {
  const path = names.outsideName(creation?.field("function"));
  const name = calledName(creation) ?? "";
  if (!path?.includes(".") || PLAIN_VALUE.test(path)) return undefined;
  // `sqlite3.connect()` and `redis.connect()` give what their libraries call a connection.
  return /^[A-Z][A-Za-z\d]*$/.test(name) ? name : name === "connect" ? "Connection" : undefined;
}
