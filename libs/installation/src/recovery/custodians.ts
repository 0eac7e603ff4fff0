import { type Authority, openAuthority, Root } from '@nross/certificate-authority';
import { type Actor, lookups } from '@nross/contracts';
import { identity } from '@nross/identity';
import { StartupError } from '@nross/machine';
import { randomUUID, X509Certificate } from 'node:crypto';
import { DataFolder } from '../folder/data-folder';
import { requireFitSecret, sameSecret } from '../founding/recovery-secret';
import { pkiUrlOf, type Plan, planOf, readAuthority } from '../plan/plan';
import { type Servers, withPostgres } from '../plan/servers';
import type { Perform } from '../running/all-parts';
import { withService } from '../running/one-service';

/** Any may be missing. That is refused, and put on record, as a wrong one is. */
export interface CustodianSecrets {
  authority: string | undefined;
  /** The recovery secret, or with `root` the passphrase of the root's key. */
  second: string | undefined;
  root: string | undefined;
}

/** One use of the command, in which the first custodian's secret has opened the CA. */
export interface Attempt {
  plan: Plan;
  servers: Servers;
  /** On the identity service. */
  perform: Perform;
  actor: Actor;
  authority: Authority;
  authoritySecret: string;
}

/** Whatever stops the work is told to every officer and to the audit log. `aim` completes "An attempt to". */
export async function attempt<T>(
  data: string,
  aim: string,
  secrets: CustodianSecrets,
  work: (attempt: Attempt) => Promise<T>,
): Promise<T> {
  const plan = await planOf(new DataFolder(data));
  if (!plan.record.founded)
    throw new StartupError(`The installation in ${data} has no officers yet: finish "nross init" first.`);
  // With no request, only the actor's id keeps a second recovery from being taken for a retry of the first.
  const actor = { id: randomUUID(), username: 'nross recover', name: 'nross recover' };

  const recorded = async (servers: Servers, perform: Perform) => {
    try {
      const authoritySecret = plan.secrets.authorityPassphrase ?? secrets.authority;
      if (!authoritySecret)
        throw new StartupError('The first custodian’s secret is missing: set NROSS_CA_SECRET.');
      const authority = await openAuthority(await readAuthority(plan), authoritySecret, pkiUrlOf(plan));
      return await work({ plan, servers, perform, actor, authority, authoritySecret });
    } catch (error) {
      const summary = `An attempt to ${aim} with "nross recover" failed. ${(error as Error).message}`;
      await perform(lookups.noteRecovery, {
        stage: 'refused',
        summary: summary.slice(0, 600),
        userId: null,
        actor,
      });
      throw error;
    }
  };
  return withPostgres(
    plan,
    () => undefined,
    (servers) => withService(identity, plan, servers, (perform) => recorded(servers, perform)),
  );
}

/** Returns the second custodian's secret, once it is proved. */
export async function requireSecondCustodian(
  { perform, authority, authoritySecret }: Attempt,
  { second, root }: CustodianSecrets,
): Promise<string> {
  if (!root && !(await perform(lookups.findReadiness, {})).hasRecoverySecret)
    throw new StartupError(
      'No recovery secret is in force. Give --root DIR and NROSS_ROOT_SECRET if "nross init" made the root, or else set one with "nross recover custodian".',
    );
  if (!second)
    throw new StartupError(
      `The second custodian’s secret is missing: set ${root ? 'NROSS_ROOT_SECRET' : 'NROSS_RECOVERY_SECRET'}.`,
    );
  if (sameSecret(second, authoritySecret))
    throw new StartupError('The two secrets are the same, so they do not show two custodians.');
  if (root) {
    // The first root only: the CA's secret is enough to install a later CA under a root of one's own.
    const firstRoot = new X509Certificate(String(authority.generations.at(-1)?.chain.at(-1)));
    if (!(await new Root(root, second).hasKeyOf(firstRoot)))
      throw new StartupError(`${root} does not hold the root under which this installation was founded.`);
  } else if (!(await perform(lookups.isRecoverySecret, { secret: second }))) {
    throw new StartupError('The recovery secret is wrong.');
  }
  return second;
}

/** The new secret is in force at once if the present second custodian takes part. If not, it waits for the officers. */
export function appointCustodian(data: string, custodian: string, secret: string, secrets: CustodianSecrets) {
  return attempt(data, 'set a recovery secret', secrets, async (begun) => {
    requireFitSecret(secret, begun.authoritySecret);
    const vouched = Boolean(secrets.second ?? secrets.root);
    if (vouched) await requireSecondCustodian(begun, secrets);
    const { actor, perform } = begun;
    return { vouched, ...(await perform(lookups.setRecoverySecret, { custodian, secret, vouched, actor })) };
  });
}
