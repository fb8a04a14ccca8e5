import type { ClassType } from "../classes/code/declarations";
import type { Frameworks, OutsideConstruction } from "../classes/code/frameworks";
import { argumentsIn, nameIn } from "../classes/code/syntax";
import type { ClassProject } from "../classes/project";
import type { SyntaxNode } from "../tree/node";

export const CSHARP_FRAMEWORKS: Frameworks = {
  bases:
    /^(\w*Behaviou?r|ScriptableObject|Editor(Window)?|PropertyDrawer|(Api)?Controller(Base)?|PageModel|ComponentBase|Hub|BackgroundService|(Content)?Page|Window|UserControl|Application|\w*Activity|Fragment|Node([23]D)?|Attribute|I(Multi)?ValueConverter|Migration)$/,
  namespaces: /^(Unity\w+|Microsoft|System|Godot|Android|Avalonia|Xamarin)\.|^MonoBehaviour$/,
  annotations: /^(ApiController|Table|Activity|Service|Export|CreateAssetMenu|Xml(Root|Type)|JsonObject)$/,
  memberAnnotations:
    /^(Inject|ImportingConstructor|SerializeField|Json(Constructor|Property|PropertyName)|Xml(Element|Attribute)|Key)$/,
  serialised: /^(Serializable|ISerializable|DataContract|ProtoContract|MessagePackObject)$/,
  configuration: /\.(a?xaml|config|aspx|ascx|svc)$/,
};

const BUILDS_ITS_ARGUMENT =
  /^(Deserialize\w*|FromJson|\w+FromJsonAsync|ToObject|CreateInstance|(Try)?Add(Singleton|Scoped|Transient|HostedService|Component|DbContext)|Register(Type)?|Use(Middleware|Startup)|DbSet|Configure|IClassFixture)$/;

/** Generic code that is given the type, and builds it through `new()` or by reflection. */
export function genericConstructions(project: ClassProject, type: ClassType): OutsideConstruction[] {
  const written = project.names.referencesToType(type).flatMap((node): OutsideConstruction[] => {
    const list = node.parent?.is("type_argument_list") ? node.parent : undefined;
    const generic = list?.parent;
    if (!list || !generic) return [];
    const name = nameIn(generic)?.text ?? "";
    const declarations = declarationsOf(project, generic, name);
    if (declarations.some((each) => buildsParameter(each, list.parts.indexOf(node))))
      return [
        { kind: "constraint", why: `is given to ${name} here, which constructs it without arguments`, at: node.span },
      ];
    const isFed = (generic.enclosing("invocation_expression")?.field("arguments")?.text ?? "").includes("=>");
    const outer = nameIn(generic.parent?.parent)?.text ?? "";
    const isBuilt =
      (declarations.length === 0 && BUILDS_ITS_ARGUMENT.test(name) && !isFed) ||
      (generic.parent?.is("type_argument_list") && BUILDS_ITS_ARGUMENT.test(outer)) ||
      (name === "Lazy" && generic.parent?.field("arguments")?.parts.length === 0);
    return isBuilt ? [{ kind: "reflection", why: `is given to ${name} here, which constructs it`, at: node.span }] : [];
  });
  return [...written, ...inferredConstructions(project, type)];
}

/** By name alone where the method cannot be told, as with an extension method. */
function declarationsOf(project: ClassProject, generic: SyntaxNode, name: string): SyntaxNode[] {
  const { members } = project.values.meaningOf(generic);
  if (members.length > 0) return members.map(({ node }) => node);
  return project
    .tokensNamed(name)
    .flatMap(({ role, parent }) => (role === "name" && parent?.child("type_parameter_list") ? [parent] : []));
}

function buildsParameter(declaration: SyntaxNode, index: number): boolean {
  const name = declaration.child("type_parameter_list")?.parts[index]?.field("name")?.text;
  const isConstrained = declaration.children.some(
    (clause) =>
      clause.is("type_parameter_constraints_clause") &&
      clause.parts[0]?.text === name &&
      clause.descendants("constructor_constraint").length > 0,
  );
  return (
    isConstrained || new RegExp(`(CreateInstance|Deserialize\\w*)(<|\\(typeof\\()${name}[>)]`).test(declaration.text)
  );
}

/** `Clone(job)`, where the type argument of `Clone<T>(T item) where T : new()` is left to the compiler. */
function inferredConstructions(project: ClassProject, type: ClassType): OutsideConstruction[] {
  const { types, values } = project;
  const methods = project
    .filesMentioning("new()")
    .flatMap((file) => (/\bwhere\b/.test(project.workspace.read(file) ?? "") ? types.inFile(file) : []))
    .flatMap(({ members }) => members.filter(({ kind, node }) => kind === "method" && buildsParameter(node, 0)));
  return methods.flatMap(({ name }) =>
    values.mentionsAmong(project.tokensNamed(name)).flatMap(({ node, token, qualifier, argumentList }) => {
      const given = [qualifier, ...argumentsIn(argumentList).map(({ value }) => value)].map(values.typeOf);
      const passes = given.some((each) => each?.declared === type || each?.node?.text.includes(`<${type.name}>`));
      const why = `is given to ${name} here, which constructs it without arguments`;
      return passes && !token.parent?.is("generic_name") ? [{ kind: "constraint" as const, why, at: node.span }] : [];
    }),
  );
}
