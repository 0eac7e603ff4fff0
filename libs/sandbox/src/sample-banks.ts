import type { NewUser } from '@nross/contracts';
import type { Role } from '@nross/policy';
import { madeUp } from './papers';

export interface SampleBank<Key extends string = string> {
  name: string;
  shortName: string;
  investorType: string;
  representatives: string[];
  /** `daysLeft` counts from the sandbox's first start. Without it, a certificate has its full lifetime. */
  staff: Record<Key, { user: NewUser; daysLeft: number | undefined }>;
}

const member =
  (roles: Role[], functions: string[] = []) =>
  (name: string, daysLeft?: number) => ({ user: madeUp(name, roles, functions), daysLeft });

const admin = member(['participant-admin']);
const signatory = member(['signatory']);
const trader = member(['user'], ['auction.bid', 'auction.results', 'holdings.view']);
const clerk = member(['user'], ['holdings.view', 'reports.download']);

export const dealer = {
  name: 'Bangko Parañaque (made up)',
  shortName: 'bpq',
  investorType: 'dealer',
  representatives: ['Joaquín Lázaro', 'Perla Sison'],
  staff: {
    teresa: admin('Ma. Teresa//dela Cruz'),
    rogelio: signatory('Rogelio/Santos/Abad'),
    ines: signatory('Inés/Galang/Muñoz', 75),
    nino: trader('Niño/Reyes/Peñaflor', 6),
    huong: trader('Hường/Thị/Nguyễn', 13),
    jose: clerk('José/Lim/Ibáñez', 26),
    liwayway: trader('Liwayway/Cruz/Dimaculangan', 19),
    andres: clerk('Andrés/Go/Macaraeg', 47),
  },
};

export const broker = {
  name: 'Luntián Securities (made up)',
  shortName: 'lun',
  investorType: 'broker',
  representatives: ['Efrén Bañaga'],
  staff: {
    pilar: admin('Pilar/Soriano/Escaño'),
    vicente: signatory('Vicente/Tan/Lacsamana', 28),
    rosario: signatory('Rosario/Yap/Quiñones', 22),
    tomas: clerk('Tomás/Diaz/Evangelista', 10),
    zoe: clerk('Zoë/Ang/Buenaventura', 54),
    ismael: clerk('Ismael/Roque/Pangilinan', -1),
  },
};

export const custodian = {
  name: 'Tres Marías Trust (made up)',
  shortName: 'tmt',
  investorType: 'custodian',
  representatives: ['Consolación Rivera'],
  staff: {
    dalisay: admin('Dalisay/Ong/Montaño'),
    fermin: signatory('Fermín/Alba/Gatchalian', 24),
    remedios: signatory('Remedios/Sy/Ordoñez', 16),
    bayani: clerk('Bayani/Luna/Sarmiento', 8),
    chloe: clerk('Chloé/Vera/Manalastas', 3),
    gaspar: clerk('Gaspar/Co/Villaseñor', 40),
  },
};

export const suspended = {
  name: 'Habagat Capital (made up)',
  shortName: 'hab',
  investorType: 'dealer',
  representatives: [],
  staff: { nestor: admin('Néstor/Paz/Calderón', 33), marisol: signatory('Marisol/Dee/Aragón', 61) },
};

export const terminated = {
  name: 'Dapithapon Brokers (made up)',
  shortName: 'dap',
  investorType: 'broker',
  representatives: [],
  staff: { celia: admin('Celia/Roa/Bermúdez'), hernan: signatory('Hernán/Que/Salcedo') },
};

/** Its onboarding is still under review. */
export const applicant = {
  name: 'Bukáng-Liwayway Savings (made up)',
  shortName: 'bls',
  investorType: 'custodian',
  representatives: [],
  staff: { aurora: admin('Aurora/Lee/Castañeda'), simon: signatory('Simón/Paras/Legaspi') },
};
