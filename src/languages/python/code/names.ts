import { firstOf } from "../../../model/collections";
import { memoize, memoizeRecursive } from "../../../model/memo";
import { SyntaxNode } from "../../tree/node";
import type { PyProject } from "../project";
import { type Imported, importHolding, importsIn } from "./imports";
import { PyModule } from "./modules";
import { bindingsIn, bindingsOf, bindingsSeenFrom, isVariable } from "./scopes";
import {
  bare,
  CLASS,
  calledName,
  classOfMethod,
  definitionNamedBy,
  FUNCTION,
  methodAround,
  stringValue,
} from "./syntax";

/** The first identifier that binds it, a module of the workspace, or the dotted name of something outside. */
export type Meaning = SyntaxNode | PyModule | string;

interface Mentions {
  /** Whole expressions: `name`, `alias` or `module.name`. */
  readonly references: readonly SyntaxNode[];
  readonly imports: readonly Imported[];
}

/** What names refer to, across modules. */
export class Names {
  constructor(private readonly project: PyProject) {}

  readonly resolve = memoizeRecursive(undefined, (expression: SyntaxNode | undefined): Meaning | undefined => {
    const node = expression && bare(expression);
    if (node?.is("attribute")) return this.memberOf(node.field("object"), node.field("attribute")?.text ?? "");
    if (!node?.is("identifier")) return undefined;
    if (node.role === "attribute") return this.resolve(node.parent);
    const imported = importHolding(node);
    if (imported) return node === imported.name || node === imported.local ? this.meaningOf(imported) : undefined;
    if (isVariable(node)) return this.meaningAmong(bindingsOf(node), node, node.text);
    // A dotted name in a `case` pattern.
    const previous = node.parent?.is("dotted_name")
      ? node.parent.parts.findLast(({ end }) => end <= node.start)
      : undefined;
    return previous && this.memberOf(previous, node.text);
  });

  /** What the name would mean if it stood at `site`. */
  lookup(site: SyntaxNode, name: string): Meaning | undefined {
    return this.meaningAmong(bindingsSeenFrom(site, name), site, name);
  }

  declarationOf(expression: SyntaxNode | undefined): SyntaxNode | undefined {
    const meaning = this.resolve(expression);
    return meaning instanceof SyntaxNode ? meaning : undefined;
  }

  functionOf(expression: SyntaxNode | undefined): SyntaxNode | undefined {
    return definitionNamedBy(this.declarationOf(expression), FUNCTION);
  }

  classOf(expression: SyntaxNode | undefined): SyntaxNode | undefined {
    return definitionNamedBy(this.declarationOf(expression), CLASS);
  }

  /** `threading.Lock` or `print`, however it was imported. */
  outsideName(expression: SyntaxNode | undefined): string | undefined {
    const meaning = this.resolve(expression);
    return typeof meaning === "string" ? meaning : undefined;
  }

  readonly meaningOf = memoizeRecursive(undefined, (imported: Imported): Meaning | undefined => {
    const { item, name, statement } = imported;
    const path = name || item.is("aliased_import") ? imported.path : (imported.local?.text ?? imported.path);
    const module = this.project.modules.find(statement.file, path) ?? path;
    return name ? this.inside(module, name.text) : module;
  });

  /** A member of a module or a class. */
  inside(owner: Meaning | undefined, name: string): Meaning | undefined {
    if (typeof owner === "string") return `${owner}.${name}`;
    if (!(owner instanceof PyModule)) {
      const type = definitionNamedBy(owner, CLASS);
      return type && this.project.classes.member(type, name);
    }
    const tree = owner.file === undefined ? undefined : this.project.tree(owner.file);
    const [binding] = (tree && bindingsIn(tree).get(name)) ?? [];
    const own = binding ? this.follow(binding) : tree && this.starredIn(tree)(name);
    return own ?? this.project.modules.at(`${owner.path}/${name}`);
  }

  /** Each thing on a path like `"package.module.Class.member"` or `"module:function"`, as `mock.patch` reads it. */
  alongPath(from: string, path: string): (Meaning | undefined)[] {
    const [top = "", ...rest] = path.split(/[.:]/);
    const steps: (Meaning | undefined)[] = [this.project.modules.find(from, top)];
    for (const [index, name] of rest.entries()) {
      const owner = steps.at(-1);
      const isInner = owner instanceof PyModule && index < rest.length - 1;
      steps.push((isInner && this.project.modules.at(`${owner.path}/${name}`)) || this.inside(owner, name));
    }
    return steps;
  }

  referencesTo(declaration: SyntaxNode): readonly SyntaxNode[] {
    return this.mentionsOf(declaration).references;
  }

  importsOf(declaration: SyntaxNode): readonly Imported[] {
    return this.mentionsOf(declaration).imports;
  }

  /** The strings of a module's `__all__`; undefined if it has none. */
  readonly listedIn = memoize((tree: SyntaxNode): SyntaxNode[] | undefined =>
    bindingsIn(tree)
      .get("__all__")
      ?.flatMap(({ parent }) => parent?.descendants("string") ?? []),
  );

  private readonly mentionsOf = memoize((declaration: SyntaxNode): Mentions => {
    const references: SyntaxNode[] = [];
    const imports = new Set<Imported>();
    const spellings = new Set([declaration.text]);
    for (const spelling of spellings) {
      for (const token of this.project.tokensNamed(spelling)) {
        if (token === declaration || this.resolve(token) !== declaration) continue;
        const imported = importHolding(token);
        if (imported) {
          imports.add(imported);
          spellings.add(imported.local?.text ?? spelling);
        } else references.push(token.role === "attribute" ? (token.parent ?? token) : token);
      }
    }
    return { references, imports: [...imports] };
  });

  private meaningAmong([binding]: readonly SyntaxNode[], site: SyntaxNode, name: string): Meaning | undefined {
    return binding ? this.follow(binding) : (this.starredIn(site.root)(name) ?? name);
  }

  private follow(binding: SyntaxNode): Meaning | undefined {
    const imported = importHolding(binding);
    return imported ? this.meaningOf(imported) : binding;
  }

  private readonly starredIn = memoize((tree: SyntaxNode) =>
    memoizeRecursive(undefined, (name: string): Meaning | undefined =>
      firstOf(importsIn(tree).toReversed(), ({ local, path }) => {
        const module = local ? undefined : this.project.modules.find(tree.file, path);
        const source = module?.file === undefined ? undefined : this.project.tree(module.file);
        if (!source) return undefined;
        const isListed = this.listedIn(source)?.some((each) => stringValue(each) === name);
        // An `__all__` that is put together from others may hold any public name.
        const isOpen = isListed === undefined || /__all__\s*(\+=|\.)|\.__all__/.test(source.text);
        return isListed || (isOpen && !name.startsWith("_")) ? this.inside(module, name) : undefined;
      }),
    ),
  );

  private memberOf(object: SyntaxNode | undefined, name: string): Meaning | undefined {
    if (!object) return undefined;
    const { classes, values } = this.project;
    if (calledName(object) === "super") {
      const type = classOfMethod(methodAround(object));
      return type && classes.member(type, name, 1);
    }
    const owner = this.resolve(object);
    if (owner !== undefined && !(owner instanceof SyntaxNode)) return this.inside(owner, name);
    const type = values.classNamedBy(object) ?? values.classOf(object);
    return type && classes.member(type, name);
  }
}
