import { expect, test } from '@jest/globals';
import { BusinessCalendar } from './calendar';
import { deadlinesFor } from './deadlines';

const manila = (time) => new Date(`${time}+08:00`);
const calendar = new BusinessCalendar(
  { timeZone: 'Asia/Manila', weekdays: [1, 2, 3, 4, 5], opens: '08:00', closes: '17:00' },
  [{ date: '2027-11-01', name: 'All Saints’ Day', hours: null }],
);
const settings = {
  stepDays: { correct: 5 },
  standardStepDays: 2,
  urgentHours: 2,
  abandonedDays: 30,
  collectionDays: 20,
};

const friday = manila('2027-10-29T16:00');
const deadlines = (wait) =>
  deadlinesFor(
    {
      step: 'evaluate',
      channel: 'online',
      urgent: false,
      openedAt: friday,
      appointment: null,
      issuedAt: null,
      ...wait,
    },
    calendar,
    settings,
  );

test('a step is recalled on the morning of its last business day, due at the close, and given up 30 days later', () => {
  expect(deadlines({})).toEqual({
    remindAt: manila('2027-11-03T08:00'),
    dueAt: manila('2027-11-03T17:00'),
    expiresAt: manila('2027-12-03T17:00'),
  });
});

test('a step may have its own number of business days', () => {
  expect(deadlines({ step: 'correct' }).dueAt).toEqual(manila('2027-11-08T17:00'));
});

test('B.4.3.5 each urgent step up to the revocation is due within hours, and never expires', () => {
  for (const step of ['approve', 'evaluate', 'endorse', 'correct', 'revoke']) {
    expect(deadlines({ step, urgent: true })).toEqual({
      remindAt: manila('2027-10-29T17:00'),
      dueAt: manila('2027-10-29T18:00'),
      expiresAt: null,
    });
  }
});

test('after the revocation, an urgent request has ordinary deadlines', () => {
  expect(deadlines({ step: 'issue', urgent: true })).toEqual(deadlines({ step: 'issue' }));
});

test('B.4.5.2 a revocation that is endorsed, or opened by expiry, never expires', () => {
  expect(deadlines({ step: 'revoke' }).expiresAt).toBeNull();
  expect(deadlines({ channel: 'clock' }).expiresAt).toBeNull();
});

test('B.4.6.1.2 a hand-over is due on the day booked, and expires counting from the issue', () => {
  const wait = {
    step: 'hand-over',
    appointment: manila('2027-11-10T09:00'),
    issuedAt: manila('2027-10-25T10:00'),
  };
  expect(deadlines(wait)).toEqual({
    remindAt: manila('2027-11-10T08:00'),
    dueAt: manila('2027-11-10T17:00'),
    expiresAt: manila('2027-11-14T10:00'),
  });
});

test('an appointment on a day that has since been closed is due business days after it', () => {
  const wait = {
    step: 'hand-over',
    openedAt: manila('2027-10-25T10:00'),
    appointment: manila('2027-11-01T09:00'),
  };
  expect(deadlines(wait).dueAt).toEqual(manila('2027-11-03T17:00'));
});

test('a step that opens after the day of its appointment does not start overdue', () => {
  const wait = { step: 'hand-over', appointment: manila('2027-10-25T09:00') };
  expect(deadlines(wait).dueAt).toEqual(manila('2027-11-03T17:00'));
});
