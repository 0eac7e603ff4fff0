import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { activities, type Input } from '@nross/contracts';
import { Handles, Transaction } from '@nross/platform';
import { fullName } from '@nross/policy';
import { Any, Repository } from 'typeorm';
import { Admission } from '../admissions/admission.entity';
import { Participant } from '../participants/participant.entity';
import { PasswordsService } from '../passwords/passwords.service';
import { about, User } from '../users/user.entity';

/** Takes over the participants and users of the system that was in use before. */
@Injectable()
export class AdoptionService {
  constructor(
    @InjectRepository(Participant) private readonly participants: Repository<Participant>,
    @InjectRepository(User) private readonly users: Repository<User>,
    private readonly passwords: PasswordsService,
  ) {}

  @Handles(activities.surveyUsers)
  async survey({ usernames }: Input<typeof activities.surveyUsers>) {
    return {
      participants: await this.participants.find(),
      users: await this.users.findBy([{ username: Any(usernames) }, { status: 'active' }]),
    };
  }

  @Handles(activities.adoptUsers)
  async adopt({ participants, users }: Input<typeof activities.adoptUsers>, tx: Transaction) {
    for (const participant of participants) {
      await tx.db.insert(Participant, { ...participant, continuity: [], lastOrder: 0, createdAt: tx.now });
      const summary = `${participant.name} was taken over from the earlier system.`;
      await tx.publish('participant.created', {
        summary,
        clause: 'A.1.1',
        participantId: participant.id,
        details: { after: participant },
      });
    }
    for (const { password, admission, ...fields } of users) {
      const user = tx.db.create(User, { ...fields, status: 'active' });
      await tx.db.insert(User, user);
      await this.passwords.create(user.id, tx, password);
      // New usernames count on from those that were taken over (B.2.2.4).
      const order = Number(/\d{1,6}$/.exec(user.username)?.[0] ?? 0);
      await tx.db.query('UPDATE participants SET last_order = greatest(last_order, $2) WHERE id = $1', [
        user.participantId,
        order,
      ]);
      if (admission) {
        await tx.db.insert(Admission, {
          ...admission,
          notAfter: new Date(admission.notAfter),
          userId: user.id,
          handedOverAt: tx.now,
        });
        await tx.db.update(User, user.id, { certificateSerial: admission.serial });
      }
      const summary = `${fullName(user)} (${user.username}) was taken over from the earlier system.`;
      await tx.publish('user.created', {
        summary,
        clause: 'B.2.1',
        ...about(user),
        details: { after: fields },
      });
    }
  }
}
