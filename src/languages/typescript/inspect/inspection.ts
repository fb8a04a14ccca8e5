import * as ts from "typescript/ast";
import type { Body } from "../../../model/body";
import type { ExposedSlot, Flaw, Inspection } from "../../../model/inspection";
import type { Rendering } from "../../../model/outcome";
import { Unspellable } from "../../../model/unspellable";
import { addMembers } from "../convert/class-members";
import { closeConstructor } from "../convert/close-constructor";
import type { TsConstruction } from "../convert/constructions";
import { TsConversion } from "../convert/conversion";
import { constructorSignature, effectiveConstructor, NO_PARAMETERS, parametersOf } from "../convert/signature";
import { callSuffix, classText, constructionSite, replaceSite } from "../convert/sites";
import type { TsProject } from "../project";
import { isHidden } from "../singletons/file-facts";
import type { TsSingleton } from "../singletons/singleton";
import { constructorOf } from "../syntax/classes";
import {
  decoratorsOf,
  descendants,
  fileOf,
  hasModifier,
  isFunction,
  isJavaScript,
  isThis,
  isWithin,
  nameNodeOf,
  spanOf,
} from "../syntax/nodes";
import { declarationOf } from "../syntax/scopes";
import { entityName, heldBy } from "../syntax/values";
import { raceIn } from "./async-race";
import { exposedSlotOf } from "./exposed-slot";
import { repaired } from "./rendering";

export class TsInspection implements Inspection<TsConstruction> {
  readonly conversion: TsConversion | undefined;

  constructor(
    private readonly project: TsProject,
    private readonly singleton: TsSingleton,
  ) {
    const { type, accessors, origin, name, language, at } = singleton;
    const isTheWayIn = accessors[0].form === "new" || (origin !== undefined && isThis(origin));
    const conversion =
      type && !isTheWayIn ? new TsConversion(project, { node: type, name, language, at }, singleton) : undefined;
    this.conversion = conversion?.existing && conversion;
  }

  construction(): Body[] {
    const { lazy, filling, origin } = this.singleton;
    return lazy && filling && origin && !isThis(origin)
      ? [filling.value, origin].map(this.project.bodies.evaluating)
      : [];
  }

  ignoresLaterArguments(): boolean {
    const { accessors, lazy } = this.singleton;
    const [{ entity, form, perCallWork }] = accessors;
    const fn = form === "new" && ts.isClassLikeDeclaration(entity) ? constructorOf(entity) : entity;
    if (!fn || !isFunction(fn) || (!lazy && form !== "new") || perCallWork || parametersOf(fn).length === 0)
      return false;
    const isArgument = (name: ts.Identifier): boolean => {
      const declaration = declarationOf(name);
      const copied = declaration && heldBy(declaration);
      return !!declaration && isWithin(declaration, fn) && !(copied && this.project.singletons.slots.at(copied));
    };
    // An argument that is tested may ask for a fresh instance.
    return !descendants(fn, ts.isIfStatement).some(
      ({ expression, thenStatement }) =>
        /\bnew\b|\breturn\b/.test(thenStatement.getText()) && descendants(expression, ts.isIdentifier).some(isArgument),
    );
  }

  feedsSlot({ node }: TsConstruction): boolean {
    const { slots } = this.project.singletons;
    const source = node.getSourceFile();
    const shape = this.project.singletons.factsOf(source.fileName)?.shape;
    return this.singleton.slots
      .flatMap((slot) => slots.writesAmong(slot, slots.mentionsIn(slot, source)))
      .some(({ value }) => isWithin(node, value) || shape?.originOf(value) === node);
  }

  redirect(constructions: readonly TsConstruction[]): Rendering {
    const { entity, form, isAsync } = this.conversion?.existing?.accessor ?? this.singleton.accessors[0];
    const { name } = this.singleton;
    return repaired(this.project, [], (edits) => {
      for (const site of constructions.map(constructionSite)) {
        const at = spanOf(site.node);
        if (isAsync || !ts.isNewExpression(site.node))
          throw new Unspellable(
            "cannot-await",
            at,
            `The accessor of ${name} cannot stand in for this as it is. Call it here yourself.`,
          );
        const isMember = this.conversion?.existing?.place === "member" && site.classExpression;
        const accessor = isMember
          ? `${classText(site.classExpression)}.${entityName(entity)}`
          : edits.refer.value(entity, site.node);
        if (!accessor)
          throw new Unspellable(
            "out-of-reach",
            at,
            `The accessor of ${name} cannot be named from here. Export it first.`,
          );
        const takesArguments = isFunction(entity) && parametersOf(entity).length > 0;
        replaceSite(edits, site.node, accessor + (form === "call" ? callSuffix(edits, site, takesArguments) : ""));
      }
    });
  }

  awaitBeforeStore(): Flaw | undefined {
    return raceIn(this.project, this.singleton);
  }

  openConstructor(): Flaw | undefined {
    const { project, conversion } = this;
    const { type, origin } = this.singleton;
    if (!conversion || !type || !origin || !isWithin(origin, type) || isJavaScript(fileOf(type))) return undefined;
    const effective = effectiveConstructor(project, type);
    // A decorator is typed to take a class that it can construct.
    if (
      (effective && isHidden(effective)) ||
      decoratorsOf(type).length > 0 ||
      hasModifier(type, ts.ModifierFlags.Abstract)
    )
      return undefined;
    const own = constructorOf(type);
    const repair = (): Rendering => {
      const { values, types } = project.references.to(type);
      const hasSubclasses = conversion.hasSubclasses();
      const isPassedArguments =
        hasSubclasses || project.hierarchy.constructionsOf(type).some((each) => each.arguments?.length);
      return repaired(project, [...values, ...types], (edits) => {
        const ctor = closeConstructor(edits, type, hasSubclasses ? "protected" : "private", () =>
          isPassedArguments ? constructorSignature(edits, type, true) : NO_PARAMETERS,
        );
        addMembers(edits, type, { ctor, methods: [] }, []);
      });
    };
    const header = own && { ...spanOf(own), end: own.parameters.pos - 1 };
    return { at: header ?? spanOf(nameNodeOf(type) ?? type), repair };
  }

  exposedSlot(): ExposedSlot | undefined {
    return exposedSlotOf(this.project, this.singleton);
  }
}
