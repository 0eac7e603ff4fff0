import { mount } from '@nross/ui';
import type { ReactNode } from 'react';
import { DeskPage } from './desk-page';
import { SigningPage } from './signing-page';
import { WorkstationPage } from './workstation-page';

const pages: Record<string, ReactNode> = {
  '/workstation/check': <DeskPage />,
  '/workstation/settings': <DeskPage editing />,
  '/workstation/sign': <SigningPage />,
};

mount(pages[location.pathname] ?? <WorkstationPage />);
