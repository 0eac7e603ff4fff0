import { WorkflowClient, type ServiceDefinition } from '@nross/platform';
import { Attachment } from './attachments/attachment.entity';
import { Attachments } from './attachments/attachments';
import { EnrolmentFiles } from './attachments/enrolment-files';
import { Calendars } from './calendars';
import { Examiner } from './examination/examiner';
import { Papers } from './papers/papers';
import { Pickup } from './pickups/pickup.entity';
import { Pickups } from './pickups/pickups';
import { Recovery } from './recovery/recovery';
import { LiveCertificate } from './renewals/live-certificate.entity';
import { RenewalClocks } from './renewals/renewal-clocks';
import { RenewalFigures } from './renewals/renewal-figures';
import { RenewalList } from './renewals/renewal-list';
import { ClaimedUsers } from './requests/claimed-users';
import { Closure } from './requests/closure';
import { Filing } from './requests/filing';
import { ChangeRequest, RequestSubject } from './requests/request.entity';
import { RequestViews } from './requests/request-views';
import { Submissions } from './requests/submissions';
import { Timeline, TimelineEntry } from './requests/timeline';
import { DecisionRecords } from './tasks/decision-records';
import { Decisions } from './tasks/decisions';
import { Task } from './tasks/task.entity';
import { Tasks } from './tasks/tasks';

export { migrations } from './migrations';
export { askForRestart, askToRestartAll, listStuck } from './recovery/stuck';

export const requests: ServiceDefinition = {
  name: 'requests',
  entities: [ChangeRequest, RequestSubject, Task, TimelineEntry, Attachment, Pickup, LiveCertificate],
  providers: [
    WorkflowClient,
    Calendars,
    Examiner,
    Filing,
    Submissions,
    RequestViews,
    Timeline,
    ClaimedUsers,
    Closure,
    Tasks,
    Decisions,
    DecisionRecords,
    Attachments,
    EnrolmentFiles,
    Papers,
    Pickups,
    RenewalClocks,
    RenewalList,
    RenewalFigures,
    Recovery,
  ],
};
