import { migration } from '@nross/platform';

export const migrations = [
  migration(
    'Group and individual profiles',
    '2026-12-21',
    `CREATE TABLE functions (code text PRIMARY KEY, name text NOT NULL);
     CREATE TABLE groups (code text PRIMARY KEY, name text NOT NULL, letter text NOT NULL CONSTRAINT one_group_per_letter UNIQUE);
     CREATE TABLE group_functions (
       group_code text REFERENCES groups,
       function_code text REFERENCES functions,
       PRIMARY KEY (group_code, function_code)
     );

     CREATE TABLE members (participant_id uuid PRIMARY KEY, group_code text NOT NULL REFERENCES groups, UNIQUE (participant_id, group_code));
     CREATE TABLE profiles (
       user_id uuid PRIMARY KEY,
       username text NOT NULL,
       participant_id uuid NOT NULL,
       group_code text NOT NULL,
       UNIQUE (user_id, group_code),
       FOREIGN KEY (participant_id, group_code) REFERENCES members (participant_id, group_code) ON DELETE CASCADE
     );
     CREATE INDEX ON profiles (participant_id);

     -- The keys keep every profile within its group, and take a function from the users when it leaves the group.
     CREATE TABLE grants (
       user_id uuid,
       function_code text,
       group_code text NOT NULL,
       PRIMARY KEY (user_id, function_code),
       FOREIGN KEY (user_id, group_code) REFERENCES profiles (user_id, group_code) ON DELETE CASCADE,
       FOREIGN KEY (group_code, function_code) REFERENCES group_functions ON DELETE CASCADE
     );
     CREATE INDEX ON grants (group_code, function_code);

     CREATE VIEW group_profiles AS
       SELECT code, name, letter, ARRAY(SELECT function_code FROM group_functions WHERE group_code = code ORDER BY 1) AS functions
       FROM groups;
     CREATE VIEW individual_profiles AS
       SELECT p.*, ARRAY(SELECT function_code FROM grants WHERE user_id = p.user_id ORDER BY 1) AS functions
       FROM profiles p`,
  ),
  migration(
    'A participant can change its group',
    '2026-12-24T16:44Z',
    `ALTER TABLE profiles DROP CONSTRAINT profiles_participant_id_group_code_fkey,
       ADD FOREIGN KEY (participant_id, group_code) REFERENCES members (participant_id, group_code) ON DELETE CASCADE ON UPDATE CASCADE;
     ALTER TABLE grants DROP CONSTRAINT grants_user_id_group_code_fkey,
       ADD FOREIGN KEY (user_id, group_code) REFERENCES profiles (user_id, group_code) ON DELETE CASCADE ON UPDATE CASCADE`,
  ),
];
