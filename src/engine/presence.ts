import { Session } from "./session";

/** Whether a folder declares any singleton. It reads syntax only, where a list would load the project to find uses. */
export async function hasSingletons(root: string): Promise<boolean> {
  const session = new Session(root);
  try {
    return (await session.languagesPresent()).some((language) => language.singletons().length > 0);
  } finally {
    session.dispose();
  }
}
