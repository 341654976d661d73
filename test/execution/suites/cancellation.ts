import { expect, test } from "vitest";
import { rejection } from "../../support/fixture.js";
import { account, daos, range } from "../support/bank.js";

/** Far longer than a test may take, so a test that ends has reached the server. */
const FOR_EVER = 600;

export function cancellation(bank) {
  const sleepers = () => bank.count("pg_stat_activity where datname = current_database() and wait_event = 'PgSleep'");

  test("timeoutMs cancels on the server", async () => {
    const error = await rejection(daos(bank.db, { timeoutMs: 30 }).probes.sleep(FOR_EVER));
    expect(error).toMatchObject({ name: "TimeoutError", code: "57014", statement: "ProbeDao.sleep" });
    expect(await sleepers()).toBe(0);
  });

  test("a signal cancels running and waiting calls while every connection is taken", async () => {
    const controller = new AbortController();
    const { probes } = daos(bank.db, { signal: controller.signal });
    await Promise.all(range(4).map(() => bank.probes.sleep(0)));
    const calls = range(12).map(() => rejection(probes.sleep(FOR_EVER)));
    setTimeout(() => controller.abort(), 30);
    for (const error of await Promise.all(calls)) expect(error).toBe(controller.signal.reason);
    expect(await sleepers()).toBe(0);
  });

  test("a cancellation that comes late never hits the next statement", async () => {
    const hasty = daos(bank.db, { timeoutMs: 2 }).probes;
    for (const round of range(8)) {
      await hasty.sleep(round / 3000).catch((error) => expect(error.name).toBe("TimeoutError"));
      expect(await bank.probes.sleep(0.01)).toBe(0.01);
    }
  });

  test("cancels a batch", async () => {
    const sleeping = daos(bank.db, { timeoutMs: 30 }).probes.sleepEach([0, FOR_EVER, FOR_EVER]);
    await expect(sleeping).rejects.toMatchObject({ name: "TimeoutError" });
    expect(await sleepers()).toBe(0);
  });

  test("an aborted transaction rolls back, also when its callback returns", async () => {
    const controller = new AbortController();
    const work = (tx) =>
      daos(tx)
        .accounts.open(account(4))
        .then(() => controller.abort());
    const error = await rejection(bank.db.with({ signal: controller.signal }).transaction(work));
    expect(error).toBe(controller.signal.reason);
    expect(await bank.count("account")).toBe(3);
  });
}
