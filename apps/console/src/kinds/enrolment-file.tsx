import { Button, Group, Input } from '@mantine/core';
import { fullName, mostUsersInRequest, Refusal } from '@nross/policy';
import { Card, ProblemAlert, Quiet, sendingFile } from '@nross/ui';
import { useMutation } from '@tanstack/react-query';
import { client, send } from '../api/client';
import { Rows } from '../lists/rows';
import type { FieldsProps } from './draft';
import { dayOf } from '../time';
import { counted, listRoles } from '../words';
import { Downloads } from '../files/downloads';
import { base64Of, FilePicker, spreadsheet } from '../files/file-picker';

/** A file's users take the place of those typed in. They are shown as they will be submitted. */
export function EnrolmentFile({ form }: Pick<FieldsProps, 'form'>) {
  const { rowsInFile, content } = form.values;
  const read = useMutation({
    ...sendingFile,
    async mutationFn(file: File) {
      const { users } = await send(
        client.POST('/enrolment-files', { body: { base64: await base64Of(file) } }),
      );
      if (users.length > mostUsersInRequest) {
        throw new Refusal(
          'too-large',
          `The file has ${users.length} users, and one request takes ${mostUsersInRequest}.`,
          { remedy: 'Split it into smaller files.' },
        );
      }
      form.clearErrors();
      form.setFieldValue(
        'rowsInFile',
        users.map(({ row }) => row),
      );
      form.setFieldValue(
        'content.users',
        users.map(({ row, middleName, clearedOn, ...user }) => ({
          ...user,
          middleName: middleName ?? '',
          clearedOn: clearedOn ?? '',
        })),
      );
    },
  });
  const faultsOf = (index: number) =>
    Object.entries(form.errors).flatMap(([field, message]) => {
      const name = new RegExp(`^content\\.users\\.${index}\\.(\\w+)$`).exec(field)?.[1];
      return name
        ? [
            <Input.Error key={field}>
              {name === 'clearedOn' && 'Clearance date: '}
              {message}
            </Input.Error>,
          ]
        : [];
    });
  const users = (content.users ?? []).map((user, index) => ({ ...user, index }));

  return (
    <Card
      title="From a file"
      lead={
        rowsInFile
          ? `${counted(users.length, 'user')} read. Look them over before you submit.`
          : 'Or type the users in below.'
      }
    >
      <ProblemAlert error={read.error} takesFocus />
      <FilePicker label="Enrolment file" {...spreadsheet} onPick={([file]) => read.mutate(file)} />
      <Downloads label="Empty template" path="/templates/enrolment" />
      {rowsInFile && (
        <>
          <Rows
            label="Users in the file"
            rows={users}
            keyOf={({ index }) => index}
            columns={[
              { label: 'Row', cell: ({ index }) => rowsInFile[index] },
              {
                label: 'Name',
                cell: (user) => (
                  <>
                    {fullName(user)}
                    <Quiet>{user.email}</Quiet>
                    {faultsOf(user.index)}
                  </>
                ),
              },
              {
                label: 'Roles and functions',
                cell: ({ roles, functions = [] }) => (
                  <>
                    {listRoles(roles)}
                    <Quiet>{counted(functions.length, 'function')}</Quiet>
                  </>
                ),
              },
              {
                label: 'Security clearance',
                cell: ({ clearedOn }) => (clearedOn ? dayOf(clearedOn) : 'Not given'),
              },
            ]}
          />
          <Group>
            <Button variant="default" onClick={() => form.setFieldValue('rowsInFile', undefined)}>
              Edit them one by one
            </Button>
          </Group>
        </>
      )}
    </Card>
  );
}
