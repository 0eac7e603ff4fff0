import { Integer } from '@nross/platform';
import type { Role } from '@nross/policy';
import { Entity, PrimaryColumn } from 'typeorm';

/** A role's cover when it was last looked at, so that each fall is told once. */
@Entity('role_watches')
export class RoleWatch {
  @PrimaryColumn('text') role!: Role;
  @Integer() able!: number;
  @Integer() lasting!: number;
}
