import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { lookups } from '@nross/contracts';
import { Handles } from '@nross/platform';
import { Repository } from 'typeorm';
import { Authority } from '../keys/authority';
import { KnownIssuer } from './known-issuer.entity';

@Injectable()
export class IssuersService {
  constructor(
    @InjectRepository(KnownIssuer) private readonly issuers: Repository<KnownIssuer>,
    private readonly authority: Authority,
  ) {}

  /** A CA whose certificates have all expired stays listed, so that their holders can still be told why. */
  @Handles(lookups.listIssuers)
  async list() {
    const all = [...this.authority.generations, ...(await this.issuers.find({ order: { id: 'ASC' } }))];
    return [...new Set(all.flatMap(({ chain }) => chain.slice(0, 1)))];
  }
}
