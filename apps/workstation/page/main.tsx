import { mount } from '@nross/ui';
import { WorkstationPage } from './workstation-page';

mount(<WorkstationPage />);
