import type { ServiceDefinition } from '@nross/platform';
import { Admission } from './admissions/admission.entity';
import { Admissions } from './admissions/admissions';
import { Calendar } from './calendar/calendar';
import { CalendarEdit } from './calendar/calendar-edit.entity';
import { Participant } from './participants/participant.entity';
import { Participants } from './participants/participants';
import { Password, PreparedPassword } from './passwords/password.entity';
import { Passwords } from './passwords/passwords';
import { Door } from './sessions/door';
import { Session } from './sessions/session.entity';
import { Sessions } from './sessions/sessions';
import { Visitors } from './sessions/visitors';
import { Adoption } from './users/adoption';
import { Directory } from './users/directory';
import { Enrolment } from './users/enrolment';
import { User } from './users/user.entity';

export { migrations } from './migrations';

export const identity: ServiceDefinition = {
  name: 'identity',
  entities: [Participant, User, Password, PreparedPassword, Admission, Session, CalendarEdit],
  providers: [
    Participants,
    Directory,
    Enrolment,
    Adoption,
    Passwords,
    Admissions,
    Visitors,
    Door,
    Sessions,
    Calendar,
  ],
};
