/** Gathers what the templates need: the accessor's parameters, and the code that builds the instance. */
import * as ts from "typescript/ast";
import { freeName } from "../../../model/naming";
import { fileOf, nameOf, spanOf } from "../syntax/nodes";
import { hiddenName, staticNamed, styleIn } from "./class-members";
import { lift, liftRecipe } from "./dismantle";
import type { Job } from "./job";
import type { OldRecipe } from "./old-recipe";
import {
  constructorSignature,
  effectiveConstructor,
  NO_PARAMETERS,
  parametersOf,
  type Signature,
  signatureOf,
} from "./signature";
import type { SlotChoice } from "./slot-choice";
import type { Blueprint, Recipe } from "./templates";

export function blueprintOf(job: Job, slot: SlotChoice, oldRecipe: OldRecipe | undefined): Blueprint {
  const { conversion, plan, edits } = job;
  const { node: type, name: self } = conversion.type;
  const generics = conversion.isTyped ? (type.typeParameters ?? []) : [];
  const angled = (items: readonly string[]): string => (items.length > 0 ? `<${items.join(", ")}>` : "");
  const typeArguments = angled(generics.map((each) => each.name.text));
  const construct = (values: readonly string[]): string =>
    `new ${self}${plan.style.builds === "at-load" ? "" : typeArguments}(${values.join(", ")})`;
  return {
    ...slot,
    ...(plan.style.id === "async" ? asyncBuild(job, construct, oldRecipe) : build(job, construct, slot, oldRecipe)),
    self,
    typeArguments,
    typeParameters: angled(generics.map((each) => each.getText().replace(/^((in|out)\s+)+/, ""))),
    file: styleIn(edits, type),
    accessorName: plan.accessorName,
    coalesces: conversion.project.packages.compilerVersionAt(fileOf(type)) >= 4,
  };
}

type Build = Recipe & Pick<Blueprint, "signature" | "builder">;
type Construct = (values: readonly string[]) => string;

/** The constructor's parameters, for the accessor or for a constructor that the class did not have. */
export function ownSignature({ conversion, plan, edits }: Job): Signature {
  const isPassedArguments = conversion.constructions(plan.style).some(({ values }) => values.length > 0);
  return constructorSignature(edits, conversion.type.node, isPassedArguments || conversion.hasSubclasses());
}

function movedArguments({ conversion, plan, edits }: Job): string[] {
  const values = plan.arguments.kind === "moved" ? (plan.arguments.like?.values ?? []) : [];
  return values.map((value) => {
    const text = edits.refer.copy(value, conversion.type.node) ?? value.getText();
    const closingIndent = /\n([ \t]*)\S[^\n]*$/.exec(text)?.[1] ?? "";
    return text.replaceAll(`\n${closingIndent}`, "\n");
  });
}

function keptSignature({ conversion, edits }: Job): Signature {
  const parameters = parametersOf(conversion.existing?.filler);
  return {
    overloads: [],
    parameters: parameters.map((each) => lift(edits, each)),
    arguments: parameters.map((each) => `${each.dotDotDotToken ? "..." : ""}${nameOf(each)}`),
  };
}

function build(job: Job, construct: Construct, { slot }: SlotChoice, oldRecipe: OldRecipe | undefined): Build {
  const { conversion, plan, edits } = job;
  const old = conversion.existing;
  const lifted =
    old && oldRecipe && !old.isFilledByConstructor
      ? liftRecipe(edits, old, oldRecipe, conversion.type.name, slot)
      : undefined;
  if (lifted && old?.arguments !== "constructions") return { ...lifted, signature: keptSignature(job) };
  const signature = plan.arguments.kind === "parameters" ? ownSignature(job) : NO_PARAMETERS;
  return {
    before: [],
    after: [],
    ...lifted,
    signature,
    creation: construct([...signature.arguments, ...movedArguments(job)]),
  };
}

function asyncBuild(job: Job, construct: Construct, oldRecipe: OldRecipe | undefined): Build {
  const { conversion, plan, edits } = job;
  const { node: type, name: self } = conversion.type;
  const setup = conversion.asyncSetup();
  if (!setup) throw new Error(`${self} has no set-up to await`);
  const takesParameters = plan.arguments.kind === "parameters";
  const moved = movedArguments(job);
  if (setup.kind === "factory") {
    const signature = takesParameters ? signatureOf(edits, setup.method, type) : NO_PARAMETERS;
    return {
      before: [],
      after: [],
      signature,
      creation: `${self}.${setup.name}(${[...signature.arguments, ...moved].join(", ")})`,
    };
  }

  const keepsCreation = oldRecipe && conversion.existing?.arguments !== "constructions";
  const forConstructor = keepsCreation ? keptSignature(job) : takesParameters ? ownSignature(job) : NO_PARAMETERS;
  const forInit = takesParameters ? signatureOf(edits, setup.method, type, forConstructor.arguments) : NO_PARAMETERS;
  const like = plan.arguments.kind === "moved" ? plan.arguments.like : undefined;
  const split = like?.node.arguments?.length ?? 0;
  const parameterCount = parametersOf(effectiveConstructor(conversion.project, type)).length;
  const misaligned = conversion
    .constructions(plan.style)
    .find(
      ({ node, init }) => takesParameters && init?.call.arguments.length && node.arguments?.length !== parameterCount,
    );
  if (misaligned) {
    const message = `The accessor of ${self} will take the constructor's arguments and then those of ${setup.name}. Pass all of the constructor's here first.`;
    job.refusals.push({ code: "different-arguments", message, at: spanOf(misaligned.node) });
  }
  const signature = {
    overloads: forConstructor.overloads,
    parameters: [...forConstructor.parameters, ...forInit.parameters],
    arguments: [...forConstructor.arguments, ...forInit.arguments],
  };
  const builder = {
    name: hiddenName(edits, type, "build", (name) => staticNamed(conversion.project, type, name) !== undefined),
    local: freeName("instance", (name) => signature.arguments.includes(name)),
    initCall: `${setup.name}(${[...forInit.arguments, ...moved.slice(split)].join(", ")})`,
  };
  const oldValues = keepsCreation && ts.isNewExpression(oldRecipe.creation) ? oldRecipe.creation.arguments : undefined;
  const values = oldValues?.map((value) => lift(edits, value)) ?? [
    ...forConstructor.arguments,
    ...moved.slice(0, split),
  ];
  return { before: [], after: [], signature, builder, creation: construct(values) };
}
