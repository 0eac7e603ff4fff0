import { Page } from '@nross/ui';
import type { ReactElement } from 'react';
import { Navigate, Route, Routes } from 'react-router';
import { CalendarPage } from './participants/calendar-page';
import { GroupsPage } from './participants/groups-page';
import { ParticipantPage } from './participants/participant-page';
import { ParticipantsPage } from './participants/participants-page';
import { AuditPage } from './registries/audit-page';
import { CertificatesPage } from './registries/certificates-page';
import { TokenPage } from './registries/token-page';
import { TokensPage } from './registries/tokens-page';
import { DashboardPage } from './renewals/dashboard-page';
import { RenewalsPage } from './renewals/renewals-page';
import { ChooseKindPage } from './requests/choose-kind-page';
import { CorrectionPage, NewRequestPage } from './requests/form-pages';
import { ReportPage } from './requests/report-page';
import { RequestPage } from './requests/request-page';
import { RequestsPage } from './requests/requests-page';
import { AccountPage } from './users/account-page';
import { useMe } from './session/me';
import { NotificationsPage } from './notifications/notifications-page';
import { Shell } from './shell/shell';
import { PickupsPage } from './tasks/pickups-page';
import { TasksPage } from './tasks/tasks-page';
import { UserPage } from './users/user-page';
import { UsersPage } from './users/users-page';
import { To } from './words';

export function ConsoleRoutes() {
  const me = useMe();
  const home = me.hasTasks ? '/tasks' : me.administers ? '/dashboard' : '/account';
  const pages: Record<string, ReactElement> = {
    '/account': <AccountPage />,
    '/notifications': <NotificationsPage />,
    '/report': <ReportPage />,
    '/calendar': <CalendarPage />,
    ...(me.administers && {
      '/tasks': <TasksPage />,
      '/dashboard': <DashboardPage />,
      '/renewals': <RenewalsPage />,
      '/requests': <RequestsPage />,
      '/requests/new': <ChooseKindPage />,
      '/requests/new/:kind': <NewRequestPage />,
      '/requests/:requestId': <RequestPage />,
      '/requests/:requestId/correct': <CorrectionPage />,
      '/pickups': <PickupsPage />,
      '/users': <UsersPage />,
      '/users/:userId': <UserPage />,
      '/participants/:participantId': <ParticipantPage />,
      '/groups': <GroupsPage />,
      '/tokens': <TokensPage />,
      '/tokens/:serial': <TokenPage />,
      '/certificates': <CertificatesPage />,
    }),
    ...(me.isOfficer && { '/participants': <ParticipantsPage />, '/audit': <AuditPage /> }),
  };
  return (
    <Routes>
      <Route element={<Shell />}>
        <Route index element={<Navigate to={home} replace />} />
        {Object.entries(pages).map(([path, page]) => (
          <Route key={path} path={path} element={page} />
        ))}
        <Route
          path="*"
          element={
            <Page
              title="Page not found"
              lead={
                <>
                  There is no such page for your role. <To path="/">Go to the start</To>.
                </>
              }
            />
          }
        />
      </Route>
    </Routes>
  );
}
