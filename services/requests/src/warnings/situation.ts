import type { Participant, PolicySettings, Principal, User } from '@nross/contracts';
import type { Peers } from '@nross/platform';
import type { BusinessCalendar } from '@nross/policy';
import type { Outlook } from '../examination/outlook.service';
import type { Namesake } from '../namesakes/namesakes.service';
import type { ChangeRequest } from '../requests/request.entity';
import type { Share } from '../requests/share.entity';
import type { Task } from '../tasks/task.entity';

/** An open request and the present facts, as one person reads them. */
export interface Situation {
  request: ChangeRequest;
  /** The shares that are under way. */
  shares: Share[];
  /** The open tasks. */
  tasks: Task[];
  reader: Principal;
  outlook: Omit<Outlook, 'request'>;
  namesakes: Namesake[];
  /** Null while it is only applying. */
  participant: Participant | null;
  /** The participant's users. They are fetched once, and only if a rule asks. */
  users: () => Promise<User[]>;
  now: Date;
  calendar: BusinessCalendar;
  policy: PolicySettings;
  peers: Pick<Peers, 'ask'>;
}

/** What someone should know before deciding, in whole sentences. A warning refuses nothing. */
export type Rule = (situation: Situation) => string[] | Promise<string[]>;
