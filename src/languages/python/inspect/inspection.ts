import type { Body } from "../../../model/body";
import type { ExposedSlot, FirstUse, Flaw, Inspection } from "../../../model/inspection";
import { freeName } from "../../../model/naming";
import type { Rendering } from "../../../model/outcome";
import { rendering, Unspellable } from "../../../model/unspellable";
import { isUnderLock } from "../../tree/locking";
import type { SyntaxNode } from "../../tree/node";
import { parametersOf, selfOf } from "../code/parameters";
import { bodyOf, CLASS, codeOf, decorated, hasOwnLine, isTarget, nameOf, ownNodes, statementOf } from "../code/syntax";
import { type PyConstruction, PyConversion } from "../convert/conversion";
import { lockAccessor } from "../convert/lock";
import { freeMember } from "../convert/templates";
import { PyEdits } from "../edit/edits";
import { suite } from "../edit/layout";
import type { PyProject } from "../project";
import type { Anatomy } from "../recognition/anatomy";
import { repeatedInitOf } from "../recognition/constructor";
import { isCalledClass, type PySingleton } from "../recognition/singleton";
import { slotMentions } from "../recognition/uses";

export class PyInspection implements Inspection<PyConstruction> {
  readonly conversion: PyConversion | undefined;

  constructor(
    private readonly project: PyProject,
    private readonly singleton: PySingleton,
  ) {
    const { type, constructorGuards } = singleton;
    const registersItself = constructorGuards.some((each) => each.descendants("assignment").length > 0);
    this.conversion =
      type && !isCalledClass(singleton) && !registersItself ? new PyConversion(project, type, singleton) : undefined;
  }

  construction(): Body[] {
    const { execution } = this.project;
    const { type, creation, builds, style, constructorGuards } = this.singleton;
    const isStoredFirst =
      style === "new"
        ? !this.repeatedInit()
        : constructorGuards.some((each) => each.descendants("assignment").length > 0);
    if (builds !== "on-demand" || isStoredFirst) return [];
    return [...(creation ? [execution.evaluating(creation)] : []), ...(type ? [execution.bodyOf(type.node)] : [])];
  }

  ignoresLaterArguments(): boolean {
    const { builds, anatomy, isCalled } = this.singleton;
    return builds === "on-demand" && isCalled && anatomy?.extras.length === 0 && !this.repeatedInit();
  }

  feedsSlot({ node }: PyConstruction): boolean {
    return slotMentions(this.project, this.singleton).some((each) => isTarget(each) && statementOf(each).holds(node));
  }

  redirect(constructions: readonly PyConstruction[]): Rendering {
    const { root, member, isCalled, anatomy } = this.singleton;
    const takesArguments =
      anatomy && parametersOf(anatomy.accessor).some(({ name }) => name !== selfOf(anatomy.accessor));
    return this.rendering((edits) => {
      for (const { node } of constructions) {
        const callee = node.field("function") ?? node;
        if (anatomy?.accessor.child("async"))
          throw new Unspellable("cannot-await", node, "The accessor must be awaited. Call it here yourself.");
        const accessor = edits.importer.spell(root, node) + (member ? `.${member}` : "");
        if (takesArguments) edits.rewrite(callee, accessor);
        else edits.rewrite(node, isCalled ? `${accessor}()` : accessor);
      }
    });
  }

  /** Reading a variable is atomic in Python, so a first check outside the lock is sound. */
  firstUse(): FirstUse | undefined {
    const { anatomy, builds } = this.singleton;
    if (!anatomy || builds !== "on-demand" || anatomy.accessor.child("async")) return undefined;
    return {
      checks: this.checksOf(anatomy).map((check) => ({
        at: (check.field("condition") ?? check).span,
        protection: this.isLocked(anatomy, check) ? "lock" : "atomic",
      })),
      canRestyle: false,
      addLock: () => this.locked(anatomy),
    };
  }

  awaitBeforeStore(): Flaw | undefined {
    const { anatomy } = this.singleton;
    const check = anatomy && this.checksOf(anatomy).at(-1);
    if (!anatomy || !check || this.isLocked(anatomy, check)) return undefined;
    const end = anatomy.filler ? anatomy.building.at(-1)?.end : statementOf(anatomy.store).end;
    const wait = ownNodes(anatomy.accessor, "await").find(
      (each) => each.isNamed && each.start > check.start && each.end <= (end ?? 0),
    );
    return wait && { at: wait.span, repair: () => this.locked(anatomy) };
  }

  repeatedInitialiser(): Flaw | undefined {
    const init = this.repeatedInit();
    const owner = init?.enclosing(CLASS);
    if (!init || !owner) return undefined;
    const repair = (): Rendering =>
      this.rendering((edits) => {
        const self = selfOf(init)?.text ?? "self";
        const { classes } = this.project;
        // A flag that a base or a subclass also set would skip the other's part.
        const isAlone = classes.family(owner).length === 1;
        const flag = freeMember(
          this.project,
          edits,
          owner,
          isAlone ? "_initialised" : `_${nameOf(owner).text.toLowerCase()}_initialised`,
        );
        if (classes.member(owner, "__slots__") || classes.member(owner, "__getattr__")) {
          const message = `${nameOf(owner).text} decides for itself which attributes it has, so it cannot be given a flag. Guard __init__ by hand.`;
          throw new Unspellable("unusual-accessor", nameOf(init), message);
        }
        edits.prepend(init, suite(`if getattr(${self}, "${flag}", False)`, "return"));
        // Last, so that a failed start is tried again; first where an early return could skip it.
        const last = ownNodes(init, "return_statement").length === 0 ? codeOf(init).at(-1) : undefined;
        if (last && hasOwnLine(last)) edits.after(last, `${self}.${flag} = True`);
        else edits.prepend(init, `${self}.${flag} = True`);
      });
    return { at: nameOf(init).span, repair };
  }

  /** Python hides a name by its underscore. */
  exposedSlot(): ExposedSlot | undefined {
    const { project, singleton } = this;
    const { anatomy, marker } = singleton;
    if (!anatomy || marker || anatomy.slot.name.startsWith("_")) return undefined;
    const { name, isAttribute } = anatomy.slot;
    const home = (isAttribute ? anatomy.accessor.enclosing(CLASS) : undefined) ?? anatomy.accessor.root;
    const mentions = [...new Set(slotMentions(project, singleton))];
    const hidden = freeName(`_${name}`, (each) => project.tokensIn(home.root, each).length > 0);
    return {
      name,
      at: (mentions.find(isTarget) ?? anatomy.store).span,
      outsiders: mentions.filter((each) => !home.holds(each)).map(({ span }) => span),
      repair: () =>
        this.rendering((edits) => {
          for (const { file, start, text } of mentions) {
            const at = start + text.lastIndexOf(name);
            edits.replace({ file, start: at, end: at + name.length }, hidden);
          }
        }),
    };
  }

  /** One that only calls its base's, or the like, does nothing that a second call would undo. */
  private repeatedInit(): SyntaxNode | undefined {
    const init = repeatedInitOf(this.project, this.singleton);
    const isIdle = ({ text }: SyntaxNode): boolean => /^super\(.*\)\.__init__\(\)$/.test(text);
    const [first] = init ? codeOf(init) : [];
    // Any test of its own state at the top is taken for a guard.
    const isGuarded =
      first?.is("if_statement") &&
      (codeOf(init ?? first).length === 1 || ownNodes(first, "return_statement").length > 0);
    return init && !isGuarded && !codeOf(init).every(isIdle) ? init : undefined;
  }

  /** `slot or Name()` is a check too. */
  private checksOf({ checks, helperChecks, store, filler, building }: Anatomy): readonly SyntaxNode[] {
    const ahead = [...checks.filter(({ start }) => filler || start < store.start), ...helperChecks];
    return ahead.length > 0 ? ahead : building.slice(0, 1);
  }

  private isLocked({ accessor, filler }: Anatomy, check: SyntaxNode): boolean {
    const machinery = [accessor, ...(filler ? [filler] : [])];
    return isUnderLock(
      check,
      machinery.map((each) => ({ node: decorated(each), name: nameOf(each).text, body: bodyOf(each) })),
    );
  }

  private locked(anatomy: Anatomy): Rendering {
    return this.rendering((edits) => lockAccessor(this.project, edits, this.singleton, anatomy));
  }

  private rendering(spell: (edits: PyEdits) => void): Rendering {
    return rendering(() => {
      const edits = new PyEdits(this.project);
      spell(edits);
      return { edits: edits.finish() };
    });
  }
}
