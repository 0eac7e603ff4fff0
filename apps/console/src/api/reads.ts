import type { WorkstationApi, WorkstationInput } from '@nross/contracts';
import { callWorkstation } from '@nross/ui';
import { useQuery } from '@tanstack/react-query';
import { client, everyPage, useRead } from './client';

export const useInstallation = () => useRead(['installation'], () => client.GET('/installation'));

export const useGroups = () => useRead(['groups'], () => client.GET('/groups'));

export const useParticipants = (enabled = true) =>
  useRead(
    ['all participants'],
    () => everyPage((query) => client.GET('/participants', { params: { query } })),
    { enabled },
  );

export const readParticipant = (participantId: string) =>
  client.GET('/participants/{participantId}', { params: { path: { participantId } } });

export const readUser = (userId: string) => client.GET('/users/{userId}', { params: { path: { userId } } });

export const readActiveUsers = (participantId?: string) =>
  everyPage((page) =>
    client.GET('/users', { params: { query: { ...page, participantId, status: 'active' } } }),
  );

export const readClaimedUsers = (participantId: string) =>
  client.GET('/participants/{participantId}/claimed-users', { params: { path: { participantId } } });

export const useProfile = (userId: string) =>
  useRead(['profile', userId], () => client.GET('/users/{userId}/profile', { params: { path: { userId } } }));

export const useRequest = (requestId: string, seconds?: number) =>
  useRead(
    ['request', requestId],
    () => client.GET('/requests/{requestId}', { params: { path: { requestId } } }),
    { seconds },
  );

/** With a software token the console comes through the workstation, which is the only way that it comes by plain HTTP. */
export const throughWorkstation = location.protocol === 'http:';

export function useWorkstation() {
  const { data } = useInstallation();
  const origin = throughWorkstation ? '' : (data?.workstationUrl ?? '');
  return {
    origin,
    call: <N extends keyof WorkstationApi>(name: N, input: WorkstationInput<N>) =>
      callWorkstation(origin, name, input),
  };
}

export function useWorkstationState(enabled = true) {
  const { origin, call } = useWorkstation();
  return useQuery({
    queryKey: ['workstation', origin],
    queryFn: () => call('getState', {}),
    enabled: enabled && (throughWorkstation || origin !== ''),
    // The user may be starting the program, or answering the browser's question.
    refetchInterval: ({ state }) => state.error !== null && 3000,
  });
}
