import { Refusal, type Problem } from '@nross/policy';

/** The problem that a call is refused with. Fails if the call goes through. */
export async function refusalOf(call: Promise<unknown>): Promise<Problem> {
  try {
    await call;
  } catch (error) {
    if (error instanceof Refusal) return error.problem;
    throw error;
  }
  throw new Error('The call was not refused.');
}

const inShort = (first: string, clause: string | undefined) => (clause ? `${first} ${clause}` : first);

/** A refusal in short, as `code clause`. */
export async function refused(call: Promise<unknown>): Promise<string> {
  const { code, clause } = await refusalOf(call);
  return inShort(code, clause);
}

/** The fields that a refusal blames, each as `field clause`. */
export async function faults(call: Promise<unknown>): Promise<string[]> {
  const { errors = [] } = await refusalOf(call);
  return errors.map(({ field, clause }) => inShort(field, clause));
}
