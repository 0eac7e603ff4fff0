import { personalise, type Seat } from '@nross/client';
import { api, type Arguments, type ChangeRequest, type Task, type User } from '@nross/contracts';
import type { DataFolder } from '@nross/installation';
import { found, fullName, isOfficerRole, Refusal, treasuryId, type Step } from '@nross/policy';
import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Cast } from './cast';
import { allChecksPass, sampleScan } from './papers';
import type { SandboxPerson } from './people';

export const sandboxTokenModel = 'Software token';

type Content = Arguments<typeof api.submitRequest>['content'];

export interface Course {
  /** Stop when every open task is at this step. */
  until?: Step;
  /** Shortens the certificates that are issued. */
  validDays?: number | ((user: User) => number | undefined);
  onStep?: (task: Task, person: SandboxPerson) => Promise<void> | void;
}

/** Does the sandbox's paperwork through the public API, each step by a person who may take it. */
export class Office extends Cast {
  static async of(folder: DataFolder, url: string, now?: () => Date): Promise<Office> {
    const [{ policy }, ca] = await Promise.all([folder.readSettings(), folder.readRootCertificate()]);
    return new Office({ folder, gateway: { url, ca }, policy, ...(now && { now }) });
  }

  /** The participant's admin submits a request. */
  async submit(participantId: string, content: Content): Promise<ChangeRequest> {
    return (await this.holder('participant-admin', participantId)).call(api.submitRequest, { content });
  }

  /** A User Administrator records a signed paper form. A new participant has no id yet. */
  async record(
    participantId: string | undefined,
    content: Content,
    signedBy?: string,
  ): Promise<ChangeRequest> {
    const officer = await this.holder('user-administrator');
    const { id } = await officer.call(api.uploadAttachment, sampleScan());
    return officer.call(api.submitRequest, {
      participantId,
      content,
      attachmentIds: [id],
      paper: { signedBy: signedBy ?? (await signerFor(participantId, officer)), checks: allChecksPass },
    });
  }

  async read(requestId: string): Promise<ChangeRequest> {
    return (await this.holder('auditor')).call(api.getRequest, { requestId });
  }

  /** The request once it has ended, or once each of its open shares waits for someone. */
  async settled(requestId: string): Promise<ChangeRequest> {
    for (const giveUp = Date.now() + 60_000; Date.now() < giveUp;) {
      const request = await this.read(requestId);
      const waiting = (userId: string) => request.tasks.some((task) => (task.userId ?? userId) === userId);
      const underWay = request.users.some(({ userId, status }) => status === 'open' && !waiting(userId));
      if (request.status !== 'open' || (request.tasks.length > 0 && !underWay)) return request;
      await sleep(40);
    }
    throw new Error(`Request ${requestId} is neither waiting for anyone nor ended.`);
  }

  /** Takes a request to its end, or as far as a step. */
  async carry({ id }: { id: string }, course: Course = {}): Promise<ChangeRequest> {
    for (;;) {
      const request = await this.settled(id);
      const tasks = request.tasks.filter(({ step }) => step !== course.until);
      if (tasks.length === 0) return request;
      for (const task of tasks) {
        const [person, seat] = await this.whoMayTake(task);
        await this.take(task, seat, course);
        await course.onStep?.(task, person);
      }
    }
  }

  async whoMayTake({ id, requestId, participantId, roles, step }: Task): Promise<[SandboxPerson, Seat]> {
    for (const role of roles) {
      const side = isOfficerRole(role) ? treasuryId : participantId;
      for await (const [person, seat] of this.holders(role, side)) {
        const { tasks } = await seat.call(api.getRequest, { requestId }).catch((error: unknown) => {
          // The request itself may have revoked their certificate since they logged in.
          if (!(error instanceof Refusal) || error.problem.code !== 'token-revoked') throw error;
          return { tasks: [] };
        });
        if (tasks.some((task) => task.id === id && task.actions.includes(step))) return [person, seat];
      }
    }
    throw new Error(`Nobody may take the step ${step}.`);
  }

  /** Takes a step in the ordinary way. */
  async take(task: Task, seat: Seat, { validDays }: Course = {}): Promise<unknown> {
    const taskId = task.id;
    const user = () => seat.call(api.getUser, { userId: found(task.userId, 'user') });
    switch (task.step) {
      case 'approve':
      case 'endorse':
      case 'revoke':
        return seat.call(api[task.step], { taskId });
      case 'create-group':
        return seat.call(api.createGroup, { taskId });
      case 'evaluate':
        return seat.call(api.evaluate, { taskId, checks: allChecksPass });
      case 'correct': {
        const { content, attachments, signedBy } = await this.read(task.requestId);
        const paper = signedBy ? { signedBy, checks: allChecksPass } : undefined;
        return seat.call(api.correct, {
          taskId,
          content,
          paper,
          attachmentIds: attachments.map(({ id }) => id),
        });
      }
      case 'application-password': {
        const { password } = await seat.call(api.createApplicationPassword, { taskId });
        return this.noteCredentials(await user(), { password });
      }
      case 'issue': {
        const owner = await user();
        const tokenSerial = await this.tokenFor(owner, seat);
        const order = {
          taskId,
          tokenSerial,
          validDays: typeof validDays === 'function' ? validDays(owner) : validDays,
        };
        const { tokenPassword, adminPassword } = await personalise(seat, this.tokens, owner, order);
        return this.noteCredentials(owner, { tokenSerial, tokenPassword, adminPassword });
      }
      case 'book-pickup': {
        const { slots } = await seat.call(api.listPickupSlots, {});
        // Not the first, which may be about to end.
        const { slot } = found(
          slots.slice(1).find(({ free }) => free > 1),
          'free pickup time',
        );
        return seat.call(api.bookPickup, { taskId, slot });
      }
      case 'hand-over':
        return seat.call(api.handOver, {
          taskId,
          identityDocument: 'company-id',
          kit: ['token', 'token-password', 'admin-password'],
        });
    }
  }

  /** Makes blank software tokens, and has them taken into stock. */
  async stock(officer: Seat, count = 1): Promise<string[]> {
    const serials = Array.from({ length: count }, () => `SW-${randomBytes(4).toString('hex').toUpperCase()}`);
    for (const serial of serials) await this.drawer.manufacture(serial);
    await officer.call(api.stockTokens, { model: sandboxTokenModel, serials });
    return serials;
  }

  async noteCredentials(user: User, credentials: Partial<SandboxPerson>): Promise<SandboxPerson> {
    const { id, username, roles, participantId, participantName } = user;
    await this.dismiss(username);
    return this.people.note(username, {
      id,
      name: fullName(user),
      roles,
      participantId,
      participantName,
      ...credentials,
    });
  }

  /** The user's own token, if it is still usable, or else a new one. */
  private async tokenFor({ id: holderId }: User, officer: Seat): Promise<string> {
    const { items } = await officer.call(api.listTokens, { holderId });
    const own = items.find(({ status }) => status === 'held' || status === 'spare');
    return own?.serial ?? found((await this.stock(officer))[0], 'token');
  }
}

/** A present signatory, if the participant has one. */
async function signerFor(participantId: string | undefined, officer: Seat): Promise<string> {
  const query = { participantId, role: 'signatory', status: 'active' } as const;
  const [signatory] = participantId ? (await officer.call(api.listUsers, query)).items : [];
  return signatory ? fullName(signatory) : 'The president of the participant';
}
