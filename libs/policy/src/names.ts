export interface PersonName {
  givenName: string;
  middleName?: string | null | undefined;
  familyName: string;
}

export function fullName({ givenName, middleName, familyName }: PersonName): string {
  return [givenName, middleName, familyName].filter(Boolean).join(' ');
}
