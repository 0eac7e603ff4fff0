import { Injectable } from '@nestjs/common';
import type { Transaction } from '@nross/platform';
import { PickupsService } from '../pickups/pickups.service';
import type { ChangeRequest } from '../requests/request.entity';
import { rebooking, Task } from './task.entity';

/** Cancels an appointment, tells those who were coming, and sends its share back to book another. */
@Injectable()
export class CallOffsService {
  constructor(private readonly pickups: PickupsService) {}

  /** `why` is in whole sentences. */
  async callOff(request: ChangeRequest, task: Task, why: string, tx: Transaction): Promise<void> {
    await tx.db.update(Task, task.id, {
      status: 'cancelled',
      calledOff: true,
      untold: rebooking,
      decidedAt: tx.now,
    });
    await this.pickups.cancel(request, task.userId, why, tx);
  }

  /** Nothing is issued or handed over during a suspension. Says whether the task was called off. */
  async callOffIfPaused(request: ChangeRequest, task: Task, tx: Transaction): Promise<boolean> {
    // A step that is reserved has its user at the counter.
    if (!task.paused || !task.appointment || task.reservedBy) return false;
    const why = `Do not come: ${request.participantName} is suspended. Another time must be booked once it is reinstated.`;
    await this.callOff(request, task, why, tx);
    return true;
  }
}
