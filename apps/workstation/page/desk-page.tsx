import { Brand, callDesk, Frame, Loaded } from '@nross/ui';
import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { CheckPage } from './check-page';
import { SettingsPage } from './settings-page';

export function DeskPage({ editing = false }: { editing?: boolean }) {
  const [saved, setSaved] = useState(false);
  const desk = useQuery({ queryKey: ['desk'], queryFn: () => callDesk('getDesk', {}), retry: 2 });
  // The program starts afresh with its new settings, so a page that loaded now might find nothing.
  const onSaved = () => {
    history.replaceState(null, '', '/workstation/check');
    setSaved(true);
  };
  return (
    <Frame width={720} brand={<Brand name="NRoSS Workstation" sandbox={false} />}>
      <Loaded query={desk}>
        {({ setup, ...rest }) =>
          setup && editing && !saved ? (
            <SettingsPage {...rest} setup={setup} onSaved={onSaved} />
          ) : (
            <CheckPage changeable={setup !== null} />
          )
        }
      </Loaded>
    </Frame>
  );
}
