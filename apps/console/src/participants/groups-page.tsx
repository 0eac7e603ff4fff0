import { Button, SimpleGrid } from '@mantine/core';
import { Card, Empty, Loaded, Page } from '@nross/ui';
import { Link } from 'react-router';
import { useGroups } from '../api/reads';
import { address } from '../address';
import { useMe } from '../session/me';
import { Functions } from '../users/user-cards';

const form = '/requests/new/group-profile';

export function GroupsPage() {
  const me = useMe();
  const mayPropose = me.isOfficer && me.prepares;
  const propose = mayPropose && (
    <Button component={Link} to={form}>
      Propose a new group
    </Button>
  );
  return (
    <Page
      title="Group profiles"
      lead="The functions open to each investor type. No user’s profile goes beyond its group’s (Policy C.2)."
      actions={propose}
    >
      <Loaded query={useGroups()}>
        {({ groups }) => (
          <SimpleGrid cols={{ base: 1, md: 2 }}>
            {groups.length === 0 && <Empty>There is no group profile.</Empty>}
            {groups.map(({ code, name, letter, functions }) => (
              <Card
                key={code}
                title={name}
                lead={`Letter in usernames: ${letter}`}
                actions={
                  mayPropose && (
                    <Button
                      component={Link}
                      to={address(form, { group: code })}
                      size="xs"
                      variant="default"
                      aria-label={`Propose a change to ${name}`}
                    >
                      Propose a change
                    </Button>
                  )
                }
              >
                <Functions codes={functions} />
              </Card>
            ))}
          </SimpleGrid>
        )}
      </Loaded>
    </Page>
  );
}
