import { afterEach, expect, test, vi } from 'vitest';
import { WaitBudget } from '../../src/cache/remote/wait-budget.ts';

vi.mock('../../src/support/clock.ts', () => ({ clockMs: () => Date.now() }));
afterEach(() => vi.useRealTimers());

test('waits add up, those that overlap count once, and the time between them is free', async () => {
  vi.useFakeTimers();
  const budget = new WaitBudget(1000);
  const wait = async (...times) => {
    const waits = times.map((ms) => budget.waitFor(new Promise((resolve) => setTimeout(resolve, ms, 'answer'))));
    await vi.advanceTimersByTimeAsync(5000);
    return Promise.all(waits);
  };
  expect(await wait(400, 300, 400)).toEqual(['answer', 'answer', 'answer']);
  expect([await wait(400), budget.isSpent]).toEqual([['answer'], false]);
  expect([await wait(100, 300), budget.isSpent]).toEqual([['answer', undefined], true]);
});
