import { line } from '@nross/contracts';
import { by, column, optional, readSerial, serialHeadings, unique } from './columns';
import { readEntries } from './records';

export const deliveryColumns = {
  serial: unique(column(serialHeadings, readSerial)),
  model: optional(
    column(['Model', 'Token Model', 'Product', 'Type', 'Description'], by(line(60))),
    () => null,
  ),
};

/** A supplier's list of delivered tokens. */
export const readDelivery = (file: Buffer) => readEntries(file, deliveryColumns);
