import { api, type Arguments, type ChangeRequest } from '@nross/contracts';
import { found, fullName, type Step } from '@nross/policy';
import type { Course, Office } from './office';
import type { SampleBank } from './sample-banks';

type Content = Arguments<typeof api.submitRequest>['content'];

export interface Bank<Key extends string = string> {
  id: string;
  staff: Record<Key, { userId: string; username: string }>;
}

/** How many days before the first start the sandbox's history begins. */
export const daysOfHistory = 3;

/** The office's work in making the samples. `onStep` throws when the start is interrupted. */
export class SampleOffice {
  constructor(
    readonly office: Office,
    private readonly onStep: () => void,
    private readonly progress: (line: string) => void,
  ) {}

  apply({ staff, representatives, ...participant }: SampleBank): Promise<ChangeRequest> {
    const users = Object.values(staff).map(({ user }) => user);
    const signatory = found(
      users.find(({ roles }) => roles.includes('signatory')),
      'signatory',
    );
    return this.office.record(
      undefined,
      {
        kind: 'participant-onboarding',
        participant: { ...participant, representatives: representatives.map((name) => ({ name })) },
        agreementSigned: true,
        feesPaid: true,
        users,
      },
      fullName(signatory),
    );
  }

  /** Banks that are onboarded side by side each take a `slot` of their own, or they would overbook the counter. */
  async onboard<Key extends string>(bank: SampleBank<Key>, slot: number): Promise<Bank<Key>> {
    const validDays: Course['validDays'] = ({ email }) => {
      const daysLeft = Object.values<SampleBank['staff'][string]>(bank.staff).find(
        ({ user }) => user.email === email,
      )?.daysLeft;
      return daysLeft && daysLeft + daysOfHistory;
    };
    const { participantId, tasks, users } = await this.carry(
      await this.apply(bank),
      'book-pickup',
      validDays,
    );
    this.progress(`  ${bank.name}: ${users.length} e-tokens are issued.`);
    const officer = await this.office.holder('system-administrator');
    const { slots } = await officer.call(api.listPickupSlots, {});
    for (const task of tasks) {
      const booked = await officer.call(api.bookPickup, {
        taskId: task.id,
        slot: found(slots[slot], 'pickup time').slot,
      });
      await this.office.take(
        found(
          booked.tasks.find(({ userId }) => userId === task.userId),
          'task',
        ),
        officer,
      );
      this.onStep();
    }

    const staff = users.map(({ userId, username }) => ({ userId, username: String(username) }));
    for (const person of staff) await this.office.seatOf(person);
    const entries = Object.keys(bank.staff).map((key, index) => [key, staff[index]]);
    return { id: participantId, staff: Object.fromEntries(entries) as Bank<Key>['staff'] };
  }

  /** The bank asks for something, and the request goes as far as a step, or to its end. */
  async ask(bank: Bank, content: Content, until?: Step): Promise<ChangeRequest> {
    return this.carry(await this.office.submit(bank.id, content), until);
  }

  renew(bank: Bank, { userId }: { userId: string }, until?: Step): Promise<ChangeRequest> {
    return this.ask(bank, { kind: 'certificate-renewal', userIds: [userId] }, until);
  }

  /** BTr starts a request itself. */
  async order(participantId: string | undefined, content: Content, until?: Step): Promise<ChangeRequest> {
    const officer = await this.office.holder('user-administrator');
    return this.carry(await officer.call(api.submitRequest, { participantId, content }), until);
  }

  /** Whoever has the request now returns it or rejects it. */
  async turnDown({ tasks }: ChangeRequest, how: 'returnRequest' | 'reject', reason: string): Promise<void> {
    const task = found(tasks[0], 'task');
    const [, seat] = await this.office.whoMayTake(task);
    await seat.call(api[how], { taskId: task.id, reason });
  }

  private carry(
    request: ChangeRequest,
    until?: Step,
    validDays?: Course['validDays'],
  ): Promise<ChangeRequest> {
    return this.office.carry(request, {
      onStep: this.onStep,
      ...(until && { until }),
      ...(validDays && { validDays }),
    });
  }
}
