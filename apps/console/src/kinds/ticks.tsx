import { Checkbox, Stack } from '@mantine/core';
import { Quiet } from '@nross/ui';
import type { Option } from '../words';
import type { Circumstances } from './circumstances';
import type { FieldsProps } from './draft';

interface Props extends Pick<FieldsProps, 'form'> {
  path: string;
  label: string;
  description?: string;
  options: Option[];
  /** What to say when there is nothing to tick. */
  none?: string;
}

/** A list of which any may be ticked. */
export function Ticks({ form, path, label, description, options, none }: Props) {
  return (
    <Checkbox.Group label={label} description={description} {...form.getInputProps(path)}>
      <Stack gap="xs" mt={6}>
        {options.length === 0 && <Quiet>{none}</Quiet>}
        {options.map((option) => (
          <Checkbox key={option.value} {...option} />
        ))}
      </Stack>
    </Checkbox.Group>
  );
}

export function functionOptions(codes: string[], { functions }: Circumstances): Option[] {
  return functions
    .filter(({ code }) => codes.includes(code))
    .map(({ code, name }) => ({ value: code, label: name }));
}

export function functionsOfGroup(investorType: string, { groups }: Circumstances): string[] {
  return groups.find(({ code }) => code === investorType)?.functions ?? [];
}
