import type { Receiver } from "../model/injection";
import type { Language, Subject } from "../model/language";
import type { InjectOptions } from "../model/request";
import { STYLES } from "../model/styles";
import { normalisePath } from "../workspace/paths";
import { check } from "./check";
import { fixAll, fixOne } from "./fix";
import { mentions } from "./mentions";
import { planOf } from "./plans";
import type { Engine, FileState, FixRequest, ListedSingleton, Offer, Place, Plan, PlanRequest } from "./protocol";
import { refactor } from "./refactor";
import { Session } from "./session";

export function createEngine(): Engine {
  const sessions = new Map<string, Session>();
  const open = (state: FileState): Session => {
    const root = normalisePath(state.root);
    const session = sessions.get(root) ?? new Session(root);
    sessions.set(root, session);
    session.workspace.update(state.unsaved ?? {}, state.changed ?? []);
    return session;
  };
  return {
    offers: async (state, place) => offersAt(open(state), place),
    plan: async (state, request) => plan(open(state), request),
    list: async (state, file) => list(open(state), file),
    check: async (state, request) => check(open(state), request),
    fixAll: async (state, request) => {
      const session = open(state);
      return planOf(session, await fixAll(session, request));
    },
    mentions: async (state, like, names) => mentions(open(state), like, names),
    dispose: () => {
      for (const session of sessions.values()) session.dispose();
      sessions.clear();
    },
  };
}

async function offersAt(session: Session, place: Place): Promise<Offer[]> {
  const language = await session.languageOf(place.file);
  const offset = session.offsetOf(place);
  const subject = offset === undefined ? undefined : language?.subjectAt(place.file, offset);
  return language && subject ? offersFor(language, subject) : [];
}

function offersFor(language: Language, subject: Subject): Offer[] {
  if (subject.kind === "class") {
    const about = {
      language: subject.type.language,
      subject: subject.type.name,
      on: "class",
      styles: STYLES[subject.type.language],
    } as const;
    return [
      { ...about, refactoring: "convert" },
      { ...about, refactoring: "generate" },
    ];
  }
  const { singleton } = subject;
  const about = { language: singleton.language, subject: singleton.name, on: subject.kind };
  if (subject.kind === "use") {
    const receiverWith = (options: InjectOptions): Receiver | undefined => {
      const injector = language.injector(singleton, options);
      return injector.unsupported(subject.use.at) ? undefined : injector.ownerOf(subject.use.at).receiver;
    };
    const receiver = receiverWith({})?.kind;
    const inMethod = receiver === "constructor" && receiverWith({ into: "parameter" })?.kind === "parameter";
    const takesDefault = receiverWith({ asDefault: true }) !== undefined;
    return receiver ? [{ ...about, refactoring: "inject", receiver, inMethod, takesDefault }] : [];
  }
  const onSingleton = (["inject", "remove", "add-reset", "extract-interface"] as const).map((refactoring) => ({
    ...about,
    refactoring,
  }));
  return subject.type
    ? [...onSingleton, { ...about, refactoring: "convert", styles: STYLES[singleton.language] }]
    : onSingleton;
}

async function plan(session: Session, request: PlanRequest | FixRequest): Promise<Plan> {
  return planOf(session, await ("rule" in request ? fixOne(session, request) : refactor(session, request)));
}

async function list(session: Session, file: string | undefined): Promise<ListedSingleton[]> {
  const languages = await session.languagesFor(file);
  return languages.flatMap((language) =>
    language.singletons(file).map((singleton) => ({
      ...session.placeOf(singleton.at),
      name: singleton.name,
      language: singleton.language,
      style: singleton.style,
      uses: language.usesOf(singleton).map((use) => {
        const within = language.singletonAround(use.at);
        return {
          ...session.placeOf(use.nameAt),
          inTest: session.isTest(use.at.file),
          ...(within && { within: session.placeOf(within.at) }),
        };
      }),
    })),
  );
}
