import * as ts from "typescript/ast";
import { type Body, isRunBy } from "../../../model/body";
import type { CommentPlace, Flaw, Inspector } from "../../../model/inspection";
import { lineStart } from "../../../model/layout";
import type { SingletonUse } from "../../../model/singleton";
import { contains, type Span } from "../../../model/text";
import type { TsProject } from "../project";
import type { TsSingleton } from "../singletons/singleton";
import {
  ancestry,
  descendants,
  enclosing,
  fileOf,
  isAccess,
  isFreeName,
  isFunction,
  isInType,
  nodeAt,
  spanOf,
  walk,
} from "../syntax/nodes";
import { forgetfulAccessorsIn } from "./forgotten-store";
import { TsInspection } from "./inspection";

export class TsInspector implements Inspector<TsSingleton> {
  constructor(private readonly project: TsProject) {}

  inspect(singleton: TsSingleton): TsInspection {
    return new TsInspection(this.project, singleton);
  }

  singletonsBehind(file: string): TsSingleton[] {
    const { hierarchy, singletons } = this.project;
    const source = /\bnew\b/.test(this.project.workspace.read(file) ?? "") ? this.project.source(file) : undefined;
    const built = new Set(
      (source ? descendants(source, ts.isNewExpression) : []).flatMap((each) => hierarchy.classOf(each) ?? []),
    );
    const constructed = [...built].flatMap((type) =>
      (singletons.isLikely(fileOf(type)) ? singletons.inFile(fileOf(type)) : []).filter((each) => each.type === type),
    );
    return [...new Set([...singletons.inFile(file), ...constructed])];
  }

  usesWithin(at: Span): SingletonUse<TsSingleton>[] {
    const { names, singletons } = this.project;
    const source = this.project.source(at.file);
    const found: SingletonUse<TsSingleton>[] = [];
    if (!source) return found;
    walk(at.end - at.start === source.text.length ? source : this.project.nodeOf(at), (node) => {
      if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return false;
      if (ts.isTypeNode(node)) return ts.isExpressionWithTypeArguments(node) && !isInType(node.expression);
      const reference = ts.isCallExpression(node) || ts.isNewExpression(node) ? node.expression : node;
      const entity = isAccess(reference) || isFreeName(reference) ? names.resolve(reference) : undefined;
      const use = entity && singletons.isLikely(fileOf(entity)) ? singletons.useAt(node) : undefined;
      if (use) found.push(use);
      return true;
    });
    return found;
  }

  usesRunBy(body: Body): SingletonUse<TsSingleton>[] {
    const { bodies, singletons } = this.project;
    // Only an accessor that is called can build anything, so its body is among the callees.
    const callsAccessor = body
      .callees()
      .some(
        ({ at }) =>
          singletons.isLikely(at.file) &&
          singletons.inFile(at.file).some(({ machinery }) => machinery.some((part) => contains(at, spanOf(part)))),
      );
    return (callsAccessor ? this.usesWithin(body.at) : []).filter(({ use }) => {
      const node = this.project.nodeOf(use.at);
      return isRunBy(bodies.at(node), body) && !runsAfterWaiting(node);
    });
  }

  forgetfulAccessors(file?: string): (Flaw & { name: string })[] {
    const { project } = this;
    return (file === undefined ? project.singletons.likelyFiles() : [file]).flatMap((each) => {
      const facts = project.singletons.factsOf(each);
      return facts ? forgetfulAccessorsIn(facts) : [];
    });
  }

  /** A line may begin inside a template or between JSX tags, where `//` would be text. */
  commentPlaceOver(at: Span): CommentPlace {
    const source = this.project.source(at.file);
    const start = source ? lineStart(source.text, at.start) : 0;
    const around = source && start > 0 ? [...ancestry(nodeAt(source, start - 1))] : [];
    const text = around.find(
      (node) => (ts.isTemplateExpression(node) || ts.isStringLiteral(node)) && node.getStart() < start,
    );
    if (text) return this.commentPlaceOver({ ...at, start: text.getStart() });
    return around[0] && ts.isJsxText(around[0])
      ? { offset: at.start, open: "{/*", close: " */}" }
      : { offset: at.start, open: "//", close: "" };
  }
}

/** Whether its function has returned a promise by the time that the node runs. */
function runsAfterWaiting(node: ts.Node): boolean {
  const fn = enclosing(node, isFunction);
  const waits = fn ? descendants(fn, ts.isAwaitExpression) : [];
  return waits.some((each) => each.end <= node.pos && enclosing(each, isFunction) === fn);
}
