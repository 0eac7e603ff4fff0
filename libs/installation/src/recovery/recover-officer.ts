import { certificateAuthority } from '@nross/certificate-authority';
import { activities, type Cause, lookups, type Participant, type User, workstations } from '@nross/contracts';
import { StartupError } from '@nross/machine';
import { type Ending, found, fullName, treasuryId } from '@nross/policy';
import { requests } from '@nross/requests';
import { giveCertificate, givePassword, type TokenOrder } from '../founding/officers';
import type { Perform } from '../running/all-parts';
import { withService } from '../running/one-service';
import { attempt, type Attempt, type CustodianSecrets, requireSecondCustodian } from './custodians';
import { sealFor } from './sealed-passwords';

export interface Recovery {
  username: string;
  /** Asks for a new application password even if hers is not locked. */
  password: boolean;
  token: TokenOrder | undefined;
  /** To add to BTr's list. */
  workstations: string[];
}

export interface Recovered {
  name: string;
  deeds: string[];
  /** The token's passwords, sealed for the first custodian. So neither learns both, even over two runs. */
  forFirst: string | undefined;
  /** The application password, sealed for the second. */
  forSecond: string | undefined;
}

/** Gives one of BTr's present officers her access back. It gives no role, and enrols nobody. */
export function recoverOfficer(
  data: string,
  wanted: Recovery,
  secrets: CustodianSecrets,
): Promise<Recovered> {
  return attempt(data, `restore the access of ${wanted.username.slice(0, 60)}`, secrets, async (begun) => {
    const { perform, actor } = begun;
    const secondSecret = await requireSecondCustodian(begun, secrets);
    const roll = found(await perform(lookups.findRoll, { participantId: treasuryId }), 'participant');
    const officer = officerNamed(wanted.username, roll.users);
    const { token } = wanted;
    const list = widenedList(roll.participant, wanted.workstations);
    const newPassword =
      wanted.password || ['locked', 'none'].includes(officer.password.state) || (!token && !list);
    await requireFitToken(officer, token);

    const name = `${fullName(officer)} (${officer.username})`;
    const deeds = [
      token && `a new certificate on token ${token.tokenSerial}`,
      newPassword && 'a new initial application password',
      list && `${wanted.workstations.join(', ')} added to BTr’s workstations`,
    ].filter((deed) => typeof deed === 'string');
    const note = (stage: 'begun' | 'completed', verb: string) => {
      const summary = `Two custodians ${verb} the access of ${name} with "nross recover": ${deeds.join('; ')}.`;
      return perform(lookups.noteRecovery, { stage, summary, userId: officer.id, actor });
    };
    // First, so that stopping the command half-way hides nothing.
    await note('begun', 'are restoring');

    const cause = { requestId: null, actor };
    const forToken = token && (await replaceCertificate(begun, officer, token, cause));
    const forApplication =
      newPassword && `Application password: ${await givePassword(perform, officer.id, cause)}`;
    if (list)
      await perform(activities.changeDetails, {
        participantId: treasuryId,
        changes: { workstations: list },
        cause,
      });
    await note('completed', 'restored');

    return {
      name,
      deeds,
      forFirst: forToken ? await sealFor(begun.authoritySecret, forToken) : undefined,
      forSecond: forApplication ? await sealFor(secondSecret, forApplication) : undefined,
    };
  });
}

function officerNamed(username: string, users: User[]): User {
  const officers = users.filter(({ status }) => status === 'active');
  const officer = officers.find((one) => one.username === username.toLowerCase());
  if (!officer) {
    const known = officers.map((one) => one.username).sort();
    throw new StartupError(`BTr has no such officer. Its officers are ${known.join(', ')}.`);
  }
  const { certificate, agreementAcceptedAt } = officer;
  if (!certificate || (certificate.state === 'awaiting-hand-over' && !agreementAcceptedAt))
    throw new StartupError(`${fullName(officer)} is still being enrolled, and has no access to restore.`);
  return officer;
}

/** It only adds, so it shuts nobody out. The officers then correct the list by request. */
function widenedList({ workstations: listed }: Participant, added: string[]): string[] | undefined {
  if (added.length === 0) return undefined;
  if (listed.length === 0)
    throw new StartupError(
      'BTr lists no workstations, so every address is admitted: leave --workstation out.',
    );
  const list = [...new Set([...listed, ...added])];
  const { error } = workstations.safeParse(list);
  if (error) throw new StartupError(`--workstation: ${String(error.issues[0]?.message)}`);
  return list;
}

async function requireFitToken(officer: User, order: TokenOrder | undefined): Promise<void> {
  if (!order) {
    if (officer.certificate?.state === 'active') return;
    const state = officer.certificate?.state.replaceAll('-', ' ') ?? 'missing';
    throw new StartupError(`The certificate of ${fullName(officer)} is ${state}: name a token with --token.`);
  }
  const { tokens, tokenSerial } = order;
  const desk = { ...order.desk, username: officer.username };
  const token = (await tokens.list()).find(({ serial }) => serial === tokenSerial);
  if (!token)
    throw new StartupError(
      `Token ${tokenSerial} is not inserted, or not initialised ("nross token initialise").`,
    );
  if (token.holder && token.holder.username !== officer.username)
    throw new StartupError(`Token ${tokenSerial} holds the key of ${fullName(token.holder)}: use another.`);
  // This proves the token's administrator password, and drops a key that an interrupted run had certified.
  await tokens.dropRequest(tokenSerial, await tokens.requestCertificate(tokenSerial, desk), desk);
}

/** Returns the token's passwords, as lines. */
function replaceCertificate(begun: Attempt, officer: User, token: TokenOrder, cause: Cause): Promise<string> {
  const { plan, servers, authority, actor } = begun;
  return withService(certificateAuthority(authority), plan, servers, async (onAuthority) => {
    const perform: Perform = (operation, input) =>
      (operation.service === 'identity' ? begun.perform : onAuthority)(operation, input);
    const holder = { ...officer, userId: officer.id };
    const live = await perform(lookups.readyToken, { holder, tokenSerial: token.tokenSerial, actor });
    if (live) {
      const ground = live.tokenSerial === token.tokenSerial ? groundOnOwnToken(officer) : 'lost';
      await perform(activities.withdrawAdmission, { serial: live.serial, cause });
      await perform(activities.revokeCertificate, { serial: live.serial, ground, cause });
    }
    const reason = `The custodians gave ${fullName(officer)} a new certificate.`;
    await withService(requests, plan, servers, (onRequests) =>
      onRequests(lookups.makeWayForRecovery, { userId: officer.id, reason, actor }),
    );
    const { tokenPassword, adminPassword } = await giveCertificate(perform, holder, token, cause);
    return `E-token password: ${tokenPassword}\nAdministrator password: ${adminPassword}`;
  });
}

function groundOnOwnToken({ certificate }: User): Ending {
  if (certificate?.state === 'blocked') return 'compromised';
  return certificate?.state === 'expired' ? 'expired' : 'both-locked';
}
