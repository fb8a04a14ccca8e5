import type { Rendering } from "../../../model/outcome";
import type { Hook, Resetter } from "../../../model/reset";
import type { Reason, Span } from "../../../model/text";
import { Unspellable } from "../../../model/unspellable";
import type { CppClass } from "../analysis/classes";
import type { CppFunction } from "../analysis/functions";
import { ClassWriter } from "../convert/class-writer";
import { Dismantler, nameOf } from "../convert/dismantle";
import { befriendDeleter } from "../convert/life-cycles";
import { usedWhileDestroyed } from "../convert/lifetime";
import { Machinery } from "../convert/machinery";
import { macroWithMore } from "../convert/misfit";
import { type Accessor, allocation, localName } from "../convert/on-demand";
import { NO_PARAMETERS, parametersLike } from "../convert/parameters";
import { rendered } from "../convert/rendered";
import { block, type Code, converted } from "../convert/spelling";
import { destructionEffect, isVirtual, methodsOf, sharesItself } from "../convert/traits";
import type { CppProject } from "../project";
import type { CppSingleton } from "../singletons/singleton";
import { isLocal } from "../syntax/declarations";
import { macroCallOf } from "../syntax/expansion";

/** How the hooks change the slot. */
interface Storage {
  /** The type of what `set` takes. */
  readonly taken: string;
  /** Stores the parameter, which is called `value`. */
  readonly store: Code;
}

export class CppResetter implements Resetter {
  /** The class that has the accessor, which may be a base template. */
  private readonly home: CppClass;
  private readonly self: string;

  constructor(
    private readonly project: CppProject,
    private readonly singleton: CppSingleton,
  ) {
    const { accessor, type, isTemplated } = singleton;
    this.home = accessor?.owner ?? type;
    this.self = (isTemplated && accessor && project.types.ofDeclaration(accessor.first)?.name) || type.name;
  }

  usualName(hook: Hook): string {
    const { accessorName } = this.singleton;
    if (/^[a-z]+_[a-z]/.test(accessorName)) return `${hook}_instance`;
    return /^[A-Z]/.test(accessorName) ? `${hook === "set" ? "Set" : "Reset"}Instance` : `${hook}Instance`;
  }

  obstacle(): Reason | undefined {
    const { name, accessor, at, style } = this.singleton;
    if (accessor?.owner) return this.keepsSlot ? undefined : macroWithMore(this.project, this.singleton);
    const message =
      style === "guard"
        ? `${name} is not handed out, so there is nothing to reset. A test can construct its own once the last one is gone.`
        : `${name} has no static accessor for the hooks to stand beside. Convert it to one of the styles first.`;
    return { code: "unusual-accessor", message, at };
  }

  holderOfName(name: string): { at: Span; isHook: boolean } | undefined {
    const { functions, names, execution } = this.project;
    const [found] = [...names.inClass(this.singleton.type, name), ...names.inClass(this.home, name)];
    const writers = this.singleton.writes.flatMap(({ by }) => by?.definitions ?? []).map(execution.bodyOf);
    const writes = ({ definitions }: CppFunction): boolean =>
      definitions
        .map(execution.bodyOf)
        .some((body) => [body, ...body.callees()].some((each) => writers.includes(each)));
    return found && { at: found.name.span, isHook: found.kind === "function" && writes(functions.of(found)) };
  }

  render(names: Partial<Record<Hook, string>>): Rendering {
    const { project, singleton, home } = this;
    return rendered(project, (edits) => {
      const writer = new ClassWriter(project, edits, home, singleton.accessor?.definitions[0]);
      const { taken, store } = this.keepsSlot ? this.existingStorage(writer) : this.rebuild(writer, names.reset);
      const value = taken.endsWith("*")
        ? edits.styleOf(home.node.file).declare(taken.slice(0, -1), "*", "value")
        : `${taken} value`;
      const returns = () => ["void", ""] as const;
      if (names.reset)
        writer.addFunction({
          name: names.reset,
          returns,
          body: names.set ? [`${names.set}(nullptr);`] : [`${value} = nullptr;`, ...store],
        });
      if (names.set)
        writer.addFunction({
          name: names.set,
          returns,
          parameters: { ...NO_PARAMETERS, declared: value, defined: value },
          body: store,
        });
      if (!taken.endsWith("*")) this.allowDeleting(writer);
      this.checkReach(writer);
      writer.write();
      return { cautions: this.keepsSlot ? [] : usedWhileDestroyed(project, singleton, "build another") };
    });
  }

  /** Whether the accessor would notice a change of its slot, and the hooks can reach that. */
  private get keepsSlot(): boolean {
    const { style, holding, slot, guards } = this.singleton;
    const isInReach = [slot, ...guards].every(({ holder, declaration }) => holder || !isLocal(declaration));
    return (
      /^(lazy|locked|double-checked|explicit|scoped|crtp)$/.test(style) &&
      /^(pointer|atomic|unique|shared)$/.test(holding) &&
      isInReach
    );
  }

  private existingStorage(writer: ClassWriter): Storage {
    const { singleton, self } = this;
    const { holding, guards, locks, style } = singleton;
    const slot = nameOf(singleton.slot);
    const locking = locks
      .filter(({ holder, declaration }) => holder || !isLocal(declaration))
      .slice(0, 1)
      .flatMap((lock) => {
        const type = lock.declaration.node.field("type")?.text ?? "";
        if (/mutex$/i.test(type))
          return [`std::lock_guard<${type}> ${nameOf(lock) === "lock" ? "held" : "lock"}(${nameOf(lock)});`];
        throw new Unspellable(
          "unusual-accessor",
          lock.declaration.name,
          `${singleton.name} is guarded by a lock that the hooks cannot take. Convert it to one of the styles first.`,
        );
      });
    const flags = guards.map((flag) => `${nameOf(flag)} = value != nullptr;`);
    // Whoever constructed or supplied the instance goes on owning it.
    if (
      /^(scoped|crtp)$/.test(style) ||
      (!/^(unique|shared)$/.test(holding) && singleton.writes.some(({ kind }) => kind === "set"))
    )
      return { taken: `${self}*`, store: [...locking, ...flags, `${slot} = value;`] };
    const taken = `std::${holding === "shared" ? "shared" : "unique"}_ptr<${self}>`;
    if (holding === "unique" || holding === "shared")
      return { taken, store: [...locking, ...flags, `${slot}.swap(value);`] };
    writer.includeFor(this.home.node.file, taken);
    const swap =
      holding === "atomic"
        ? [`delete ${slot}.exchange(value.release());`]
        : [`delete ${slot};`, `${slot} = value.release();`];
    return { taken, store: [...locking, ...flags, ...swap] };
  }

  /** A local static or a once flag cannot start over, so the instance moves into a slot behind a mutex. */
  private rebuild(writer: ClassWriter, reset: string | undefined): Storage {
    const { project, singleton, self } = this;
    const { accessor, type, returns } = singleton;
    const machinery = new Machinery(project, singleton, false);
    const recipe = machinery.recipe();
    const old = new Dismantler(project, new Machinery(project, { ...singleton, isTemplated: false }, false));
    const [outsider] = old.outsiders();
    if (outsider || !accessor)
      throw new Unspellable(
        "slot-used-elsewhere",
        outsider ?? type.at,
        `This reaches into how ${type.name} is held, which must change for a reset. Remove it first.`,
      );
    old.dismantle(writer, false);
    const isShared = returns === "shared" || singleton.holding === "shared" || sharesItself(project, type);
    const holder = (name: string): string =>
      `std::${isShared ? "shared" : "unique"}_ptr<${singleton.isTemplated ? self : name}>`;
    const matters = destructionEffect(project, type) !== undefined;
    const leaks = machinery.leaks && matters && !isShared;
    // The reset at exit must find its variables alive, which only those made on first use are sure to be.
    const resetsAtExit = matters && !leaks && reset !== undefined;
    const mutex = writer.addVariable("instanceMutex", () => "std::mutex", "", resetsAtExit);
    const slot = leaks
      ? writer.addVariable("instance", (name) => `${singleton.isTemplated ? self : name}*`, " = nullptr")
      : writer.addVariable("instance", holder, "", resetsAtExit);
    const plan: Accessor = {
      self,
      recipe,
      returns,
      ownership: "owned",
      needsDestroying: true,
      parameterNames: parametersLike(accessor).names,
    };
    const locking = `std::lock_guard<std::mutex> ${localName(plan, "lock")}(${mutex});`;
    const atExit = resetsAtExit ? [`std::atexit(${reset});  // so that it goes before whatever it was built from`] : [];
    const filling = leaks ? `${slot} = ${allocation(recipe)};` : `${slot}.reset(${allocation(recipe)});`;
    const setUp = recipe.after(leaks ? slot : `${slot}.get()`).map((line) => line.replaceAll(".get()->", "->"));
    writer.redefine(accessor, [
      locking,
      ...block(`if (!${slot})`, [...recipe.before, filling, ...atExit, ...setUp]),
      `return ${converted(slot, leaks ? "pointer" : "shared", returns)};`,
    ]);
    // The old instance is destroyed with the parameter, once the lock is free.
    const swap = leaks
      ? [`${self}* old = ${slot};`, `${slot} = value.release();`, "value.reset(old);"]
      : [`${slot}.swap(value);`];
    return { taken: holder(self), store: [locking, ...swap] };
  }

  /** The hooks delete through a pointer to the class, which may point to a fake. */
  private allowDeleting(writer: ClassWriter): void {
    const { project, home } = this;
    const { type } = this.singleton;
    const destructor = project.classes.destructor(type);
    if (home !== type) {
      const heirs = project.singletons.all().filter(({ accessor }) => accessor?.owner === home);
      const hidden = heirs
        .map((each) => project.classes.destructor(each.type))
        .find((each) => each && each.visibility !== "public");
      const message = `The hooks go into ${home.name} and would have to call this destructor, which is not public. Make it public first.`;
      if (hidden) throw new Unspellable("unusual-accessor", hidden.first.name, message);
      return;
    }
    befriendDeleter(project, writer, type.name);
    const methods = methodsOf(project, type).filter(isVirtual);
    if (methods.length === 0 || methods.some(({ kind }) => kind === "destructor")) return;
    if (!destructor) writer.add("public", [`virtual ~${type.name}() = default;`], "special");
    else if (!macroCallOf(destructor.first.node))
      writer.edits.insert(type.node.file, destructor.first.node.start, "virtual ");
  }

  /** A slot at file level is seen only further down in its own file. */
  private checkReach(writer: ClassWriter): void {
    const { slot, name } = this.singleton;
    const { node } = slot.declaration;
    const file = writer.source?.file ?? this.home.node.file;
    if (!this.keepsSlot || slot.holder || node.is("field_declaration")) return;
    if (
      node.file === file
        ? writer.source || node.start < this.home.node.start
        : this.project.includes.visibleFrom(file).has(node.file)
    )
      return;
    throw new Unspellable(
      "out-of-reach",
      node,
      `${name} is held here, where its own members cannot see it. Make this a static member first.`,
    );
  }
}
