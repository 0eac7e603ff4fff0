import { mount, problemOf } from '@nross/ui';
import { BrowserRouter } from 'react-router';
import './console.css';
import { ConsoleRoutes } from './routes';
import { SessionGate, sessionKey } from './session/session-gate';

mount(
  <BrowserRouter>
    <SessionGate>
      <ConsoleRoutes />
    </SessionGate>
  </BrowserRouter>,
  (error, queries) => {
    // Access can be taken away between any two calls. The gate then shows why.
    const { status, code } = problemOf(error);
    const lostAccess =
      status === 401 ||
      ['participant-disabled', 'wrong-workstation', 'password-change-required'].includes(code);
    if (lostAccess && queries.getQueryData(sessionKey))
      void queries.invalidateQueries({ queryKey: sessionKey }, { cancelRefetch: false });
  },
);
