import type { Activities, ActivityCall, Arguments, Cause, Output, ServiceName } from '@nross/contracts';
import { scheduleActivity } from '@temporalio/workflow';

type Given<T> = Omit<T, 'cause'> & { cause?: Cause };
type OwnedBy<S extends ServiceName> = {
  [N in keyof Activities as Activities[N]['service'] extends S ? N : never]: (
    input: Given<Arguments<Activities[N]>>,
  ) => Promise<Output<Activities[N]>>;
};

/**
 * What goes with every activity: its request and the last person to decide, and the HTTP call that last moved the
 * workflow. Each workflow has its own copy of this module.
 */
export const origin: { cause: Cause; correlationId?: string | undefined } = {
  cause: { requestId: null, actor: null },
};

/** A service's activities. An outage is waited out, however long; a refusal is thrown at once. */
function activitiesOf<S extends ServiceName>(taskQueue: S): OwnedBy<S> {
  const options = {
    taskQueue,
    startToCloseTimeout: '15s',
    retry: { initialInterval: '500ms', maximumInterval: '10s' },
  } as const;
  const call = (name: string) => (given: object) => {
    const { cause, correlationId } = origin;
    return scheduleActivity(
      name,
      [{ name, input: { cause, ...given }, correlationId } satisfies ActivityCall],
      options,
    );
  };
  return new Proxy({}, { get: (_, name: string) => call(name) }) as OwnedBy<S>;
}

export const identity = activitiesOf('identity');
export const profiles = activitiesOf('profiles');
export const authority = activitiesOf('certificate-authority');
export const requests = activitiesOf('requests');
