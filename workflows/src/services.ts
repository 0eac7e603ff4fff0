import {
  type Activities,
  type ActivityCall,
  type Arguments,
  type Output,
  type ServiceName,
} from '@nross/contracts';
import { scheduleActivity } from '@temporalio/workflow';

type Calls = { [N in keyof Activities]: (input: Arguments<Activities[N]>) => Promise<Output<Activities[N]>> };
type OwnedBy<S extends ServiceName> = {
  [N in keyof Activities as Activities[N]['service'] extends S ? N : never]: Calls[N];
};

/** The HTTP call that last moved this workflow. Each workflow has its own copy of this module. */
export const correlation: { id?: string | undefined } = {};

/** A service's activities. An outage is waited out, however long; a refusal is thrown at once. */
function activitiesOf<S extends ServiceName>(taskQueue: S): OwnedBy<S> {
  const options = {
    taskQueue,
    startToCloseTimeout: '15s',
    retry: { initialInterval: '500ms', maximumInterval: '10s' },
  } as const;
  const call = (name: string) => (input: unknown) =>
    scheduleActivity(name, [{ name, input, correlationId: correlation.id } satisfies ActivityCall], options);
  return new Proxy({}, { get: (_, name: string) => call(name) }) as OwnedBy<S>;
}

export const identity = activitiesOf('identity');
export const profiles = activitiesOf('profiles');
export const authority = activitiesOf('certificate-authority');
export const requests = activitiesOf('requests');
